import { rmSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { urlsOf } from '../../server-core/api/server-state';
import { inFolder, writeFiles, type Files } from '../support/files';
import { folderNamed } from '../support/scratch';
import { startServer, startServerIn, type TestServer } from '../support/test-server';
import { project, tool, warningsOf } from './support/projects';

const pageOf = (script: string) =>
  `<!doctype html><title>Shop</title><script type="module" src="${script}"></script><div id="root"></div>`;
const built = (hash: string, base = '/'): Files => ({
  'index.html': pageOf(`${base}assets/index-${hash}.js`),
  [`assets/index-${hash}.js`]: hash,
});

const navigate = (server: TestServer, target: string, host = 'localhost') =>
  server.ask(target, { headers: { accept: 'text/html,*/*', host } });
const statusesOf = (server: TestServer, ...targets: string[]) =>
  Promise.all(targets.map(async (target) => (await navigate(server, target)).status));

describe('a front end that has to be built', () => {
  const bundler = (output: string) =>
    `const fs = require('fs');
    for (const [name, text] of Object.entries(${JSON.stringify(inFolder(output, built('Ab12Cd34')))})) {
      fs.mkdirSync(require('path').dirname(name), { recursive: true });
      fs.writeFileSync(name, text);
    }`;
  const sources = (script: string, scripts: object = {}) =>
    project(
      {
        name: 'vite-project',
        scripts: { build: 'vite build', ...scripts },
        devDependencies: { vite: 'file:vite.tgz' },
      },
      { 'vite.tgz': tool('vite', script), 'index.html': pageOf('/src/main.tsx'), 'src/main.tsx': '' },
    );

  test.for(['dist', 'www'])(
    "serves only its output in %s, under its folder's name and first at its host",
    async (output) => {
      const server = await startServer();
      const shop = await server.deploy(folderNamed('shop', sources(bundler(output))));
      expect(shop).toMatchObject({ name: 'shop', version: '0', type: 'site', warnings: undefined });
      expect(urlsOf(shop, 'http://localhost')).toEqual(['http://shop.localhost/', 'http://localhost/shop/']);
      const targets = [
        'assets/index-Ab12Cd34.js',
        'src/main.tsx',
        'package.json',
        'node_modules/vite/cli.js',
      ];
      expect(await statusesOf(server, ...targets.map((target) => `/shop/${target}`))).toEqual([
        200, 404, 404, 404,
      ]);
    },
  );

  test('names the development server that it does not start', async () => {
    const server = await startServer();
    const deployed = await server.deploy(
      folderNamed('shop', sources(bundler('dist'), { start: 'vite --open' })),
    );
    expect(warningsOf(deployed)).toEqual([expect.stringMatching(/^SPDE3184W .*'vite --open'/)]);
    expect(await server.text('/vite-project/')).toContain('index-Ab12Cd34.js');
    const configured = await server.act('configure', { name: 'vite-project', settings: { start: 'vite' } });
    expect(warningsOf(configured)).toEqual([expect.stringMatching(/^SPDE3187W/)]);
  });

  test.for([
    ['fails', 'process.exit(1)', 'SPDE3170E'],
    ['makes no page', '', 'SPDE3173E'],
  ])('is refused if its build %s', async ([, script, code]) => {
    expect((await (await startServer()).refuse(folderNamed('shop', sources(script!)))).code).toBe(code);
  });

  test('is served from its top if its build only adds a stylesheet', async () => {
    const server = await startServer();
    const files = { 'index.html': '<h1>Tea</h1>', 'css.js': "require('fs').writeFileSync('a.css', 'h1{}')" };
    await server.deploy(folderNamed('tea', project({ scripts: { build: 'node css.js' } }, files)));
    expect([await server.text('/tea/'), await server.text('/tea/a.css')]).toEqual(['<h1>Tea</h1>', 'h1{}']);
  });
});

describe('an unknown path', () => {
  test("gets a single-page app's page, if it is a navigation", async () => {
    const server = await startServer();
    await server.deploy(folderNamed('shop', built('Ab12Cd34')));
    expect((await navigate(server, '/users/ann.lee', 'shop.localhost')).text).toContain('id="root"');
    expect(await statusesOf(server, '/shop/users/7/', '/shop/assets/gone.js', '/shop/.env')).toEqual([
      200, 404, 404,
    ]);
    expect((await server.ask('/shop/api/users')).status).toBe(404);
  });

  test('is a 404 on a plain site, even one with a script', async () => {
    const server = await startServer();
    const page = `<script src="a.js"></script><div id="app">${'Tea is served from four until six. '.repeat(3)}</div>`;
    const site = await server.deploy(
      folderNamed('site', { 'index.html': page, 'a.js': '', 'about.html': '' }),
    );
    expect([site.prefersHost, await statusesOf(server, '/site/gone', '/site/about')]).toEqual([
      undefined,
      [404, 200],
    ]);
  });

  test('finds the page of an exported site, beside a folder of the same name', async () => {
    const server = await startServer();
    await server.deploy(
      folderNamed('shop', { ...built('Ab12Cd34'), 'about.html': 'about', 'about/data.txt': '' }),
    );
    expect((await navigate(server, '/shop/about/')).text).toBe('about');
  });

  test('leads to the assets of a page that links to them relatively', async () => {
    const server = await startServer();
    await server.deploy(folderNamed('shop', built('Ab12Cd34', './')));
    expect(await server.text('/shop/users/7/assets/index-Ab12Cd34.js')).toBe('Ab12Cd34');
  });
});

test('a site that was built for a path is offered where it works', async () => {
  const server = await startServer();
  expect((await server.deploy(folderNamed('tea', built('Ab12Cd34', '/tea/')))).prefersHost).toBeUndefined();
  expect(await server.deploy(folderNamed('shop', built('Ab12Cd34', '/pages/')))).toMatchObject({
    prefersHost: true,
    warnings: undefined,
  });
  const at = (target: string) => navigate(server, target, 'shop.localhost');
  expect([
    (await at('/?a')).headers.location,
    (await at('/pages/')).status,
    (await at('/pages/assets/index-Ab12Cd34.js')).text,
  ]).toEqual(['/pages/?a', 200, 'Ab12Cd34']);
});

test.for([
  ['/src/main.tsx', "A browser can't run 'src/main.tsx'."],
  ['dist/bundle.js', "It loads 'dist/bundle.js', which is not there."],
])('a page that loads %s is deployed with a warning', async ([script, reason]) => {
  const server = await startServer();
  const deployed = await server.deploy(
    folderNamed('shop', { 'index.html': pageOf(script!), 'src/main.tsx': '' }),
  );
  expect(warningsOf(deployed)).toEqual([`SPDE3182W The page of 'shop' may stay blank. ${reason}`]);
});

test('an open page gets the hashed files of its own revision, through a restart and a rollback', async () => {
  const first = await startServer();
  const folder = folderNamed('shop', { ...built('Old1Old1'), 'price-list.json': '' });
  await first.deploy(folder);
  rmSync(folder, { recursive: true });
  await first.deploy(writeFiles(folder, built('New2New2')));
  expect(await first.text('/shop/assets/index-Old1Old1.js')).toBe('Old1Old1');
  await first.server.stop();

  const server = await startServerIn(first.home);
  expect(await statusesOf(server, '/shop/assets/index-Old1Old1.js', '/shop/price-list.json')).toEqual([
    200, 404,
  ]);
  await server.act('rollback', { name: 'shop' });
  expect(await server.text('/shop/assets/index-New2New2.js')).toBe('New2New2');
});

test("several projects' dist folders run side by side, and each keeps its name", async () => {
  const server = await startServer();
  const [tea, shop, other] = ['tea', 'shop', 'shop'].map((name, index) =>
    path.join(folderNamed(name, { 'dist/index.html': `page ${index}` }), 'dist'),
  );
  const nameOf = async (folder: string) => (await server.deploy(folder)).name;
  expect([await nameOf(tea!), await nameOf(shop!), await nameOf(other!), await nameOf(tea!)]).toEqual([
    'dist',
    'shop',
    'shop-2',
    'dist',
  ]);
  expect([await server.text('/dist/'), await server.text('/shop-2/')]).toEqual(['page 0', 'page 2']);
  await server.undeploy('dist');
  expect(await nameOf(shop!)).toBe('shop');
});
