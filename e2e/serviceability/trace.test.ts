import { existsSync, mkdirSync, readFileSync, rmSync, statSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { httpApp, nodeApp } from '../support/apps';
import { activating, parFiles, serving } from '../support/bundles';
import { makeHome, serviceabilityConfig } from '../support/home';
import { ask } from '../support/http';
import { folderNamed, scratch } from '../support/scratch';
import { spawnServer } from '../support/spawned-server';
import { startServer, startServerIn } from '../support/test-server';
import { counting, filesOldestFirst, runIn } from './support/numbered-lines';

const tracing = (global: object) => serviceabilityConfig({ trace: { global } });
const printing = (name: string) =>
  httpApp(
    name,
    `(request, response) => { console.log('out of ${name}'); console.error('err of ${name}'); response.end(); }`,
  );

/** Each logger writes once at each level, and its text says which. */
const chatter = (...loggers: string[]) =>
  `${JSON.stringify(loggers)}.forEach((name) => ['error', 'warn', 'info', 'debug', 'verbose'].forEach((level) => context.logger(name)[level]('said')))`;
/** By logger, the letters of the levels that got through. */
function levelsIn(trace: string) {
  const levels: Record<string, string> = {};
  for (const [, logger, letter] of trace.matchAll(/ (\S+) (\w) said$/gm))
    levels[logger!] = (levels[logger!] ?? '') + letter;
  return levels;
}

test("what an application prints goes to the global trace and its own, in the guide's form, whatever '*' says", async () => {
  const server = await startServer(tracing({ levels: { '*': 'error' } }));
  await server.deploy(folderNamed('a', printing('@acme/shop')));
  await server.deploy(folderNamed('b', printing('blog')));
  await Promise.all([server.ask('/shop/'), server.ask('/blog/')]);
  await expect.poll(() => server.trace().match(/ of /g)).toHaveLength(4);
  const own = server.trace('@acme_shop-1.0.0');
  expect(own).toMatch(
    /^\[\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d{3}] @acme\/shop System\.out I out of @acme\/shop$/m,
  );
  expect(own).toMatch(/] @acme\/shop System\.err E err of @acme\/shop$/m);
  expect(own).not.toContain('blog');
});

test("the server's own lines are traced, and its workings at debug", async () => {
  const server = await startServer(
    tracing({ levels: { '*': 'info', 'com.springsource.server.cli': 'debug' } }),
  );
  await server.deploy(folderNamed('docs', { 'index.html': '' }));
  await expect
    .poll(server.trace)
    .toMatch(/ cli com\.springsource\.server\.cli D .* stage switch\.\n[^]* I <SPDE0010I> /);
});

describe('levels', () => {
  test('go by the most specific pattern, and a logger that none fits is silent', async () => {
    const levels = {
      'com.*': 'warn',
      'com.foo.*': 'VERBOSE',
      'com.foo.TheClass': 'debug',
      'System.out': 'error',
    };
    const server = await startServer(tracing({ levels }));
    const start = `console.log('said'); ${chatter('com.foo', 'com.foo.a.B', 'com.foo.TheClass', 'com.foobar', 'org.x')}`;
    await server.deploy(folderNamed('app', activating('app', start)));
    await server.server.stop();
    const expected = {
      'com.foo': 'EWIDV',
      'com.foo.a.B': 'EWIDV',
      'com.foo.TheClass': 'EWID',
      'com.foobar': 'EW',
    };
    expect([levelsIn(server.trace()), levelsIn(server.trace('app-1'))]).toEqual([expected, expected]);
    expect(server.output()).toHaveLength(16);
  });

  test("in Application-TraceLevels rule the application's own file, after a restart too", async () => {
    const first = await startServer();
    const member = activating('web', chatter('shop.cart', 'shop.pay', 'lib'), {
      'Application-TraceLevels': 'shop.pay=error,shop.*=warn',
    });
    const files = parFiles('shop@2.1.0', member);
    files['META-INF/MANIFEST.MF'] += 'Application-TraceLevels: shop.*=Verbose, loud\n';
    await first.deploy(folderNamed('shop.par', files));
    expect(first.logged('SPDE3011W')[0]?.text).toContain("'loud' in Application-TraceLevels is ignored");
    await first.server.stop();
    rmSync(path.join(first.home, 'serviceability'), { recursive: true });

    const second = await startServerIn(first.home);
    await second.server.stop();
    expect(levelsIn(second.trace('shop-2.1'))).toEqual({ 'shop.cart': 'EWIDV', 'shop.pay': 'E', lib: 'EWI' });
    expect(levelsIn(second.trace())).toEqual({ 'shop.cart': 'EWI', 'shop.pay': 'EWI', lib: 'EWI' });
  });

  test('can be changed while running, from the command line, and changed back', async () => {
    const home = makeHome(scratch());
    const server = await spawnServer(home);
    await server.cli(
      'deploy',
      folderNamed('app', serving('app', chatter('shop.cart'), { 'Application-TraceLevels': '*=warn' })),
    );
    const own = () =>
      levelsIn(
        readFileSync(path.join(home, 'serviceability/trace/app-1/trace.log'), {
          encoding: 'utf8',
          flag: 'a+',
        }),
      );
    expect((await server.cli('trace', 'shop.*', 'debug')).stdout).toMatch(/^shop\.\* +debug$/m);
    await ask(server.port, '/app/');
    await expect.poll(own).toEqual({ 'shop.cart': 'EWID' });
    await server.cli('trace', 'shop.*', 'reset');
    await ask(server.port, '/app/');
    await server.cli('stop');
    expect(own()).toEqual({ 'shop.cart': 'EWIDEW' });
  });
});

describe('small files', () => {
  test.for([
    { keptFiles: 100, expected: { first: 0, count: 20_000 } },
    { keptFiles: 2, expected: undefined },
  ])(
    'of which $keptFiles are kept hold each line once and in order, while a viewer follows',
    async ({ keptFiles, expected }) => {
      const server = await startServer(tracing({ maxFileBytes: 64 * 1024, keptFiles }));
      const followed: number[] = [];
      server.api.follow(({ log }) =>
        followed.push(...log.flatMap(({ code, text }) => (code ? [] : parseInt(text.slice(5))))),
      );
      await server.deploy(folderNamed('counter', counting));
      await server.ask('/counter/20000');
      await expect.poll(() => followed.at(-1)).toBe(19_999);
      expect(followed.every((number, index) => index === 0 || number > followed[index - 1]!)).toBe(true);
      await server.server.stop();

      for (const name of ['', 'counter-1.0.0']) {
        const folder = path.join(server.home, 'serviceability/trace', name);
        const { first, count } = runIn(folder);
        expect(first + count).toBe(20_000);
        if (expected) expect({ first, count }).toEqual(expected);
        else expect(filesOldestFirst(folder)).toHaveLength(keptFiles + 1);
        expect(filesOldestFirst(folder).filter((file) => statSync(file).size > 64 * 1024)).toEqual([]);
      }
    },
  );
});

test.skipIf(!existsSync('/dev/full'))(
  'an application outlives a trace that meets a full disk, which then resumes',
  async () => {
    const server = await startServer();
    const file = path.join(server.home, 'serviceability/trace/counter-1.0.0/trace.log');
    mkdirSync(path.dirname(file), { recursive: true });
    symlinkSync('/dev/full', file);
    await server.deploy(folderNamed('counter', counting));
    expect(await server.text('/counter/5000')).toBe('done');
    await expect.poll(server.trace).toContain('line 4999 ');
    expect(server.logged('SPKE3001W').map(({ text }) => text)).toEqual([expect.stringContaining('ENOSPC')]);
    rmSync(file);
    await server.ask('/counter/1');
    await expect
      .poll(() => server.trace('counter-1.0.0'))
      .toMatch(/^\t5000 entries could not be written here\.\n.* line 5000 /);
  },
);

test('the last lines of an application that exits at once are all there', async () => {
  const server = await startServer();
  await server.refuse(
    folderNamed(
      'counter',
      nodeApp(
        'counter',
        "for (let n = 0; n < 50000; n++) console.log('line', n, 'of a busy application'); process.exit(1)",
      ),
    ),
  );
  await server.server.stop();
  expect(runIn(path.join(server.home, 'serviceability/trace/counter-1.0.0'))).toEqual({
    first: 0,
    count: 50_000,
  });
});
