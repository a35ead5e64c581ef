import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { valueOf } from '../../server-core/api/failure';
import { httpApp, nodeApp } from '../support/apps';
import { activating, parFiles, serving } from '../support/bundles';
import { makeHome, serviceabilityConfig } from '../support/home';
import { ask } from '../support/http';
import { folderNamed, scratch } from '../support/scratch';
import { spawnProbedServer, spawnServer } from '../support/spawned-server';
import { startServer, startServerIn } from '../support/test-server';

const tracing = (global: object) => serviceabilityConfig({ trace: { global } });
const printing = (name: string) =>
  httpApp(
    name,
    `(request, response) => { console.log('out of ${name}'); console.error('err of ${name}'); response.end(); }`,
  );

/** Prints the numbers from 0, `count` of them, and then answers. */
const counting = httpApp(
  'counter',
  `async (request, response) => {
    const count = Number(request.url.slice(1));
    for (let line = 0; line < count; line++) {
      console.log('line', globalThis.next = (globalThis.next ?? -1) + 1, 'of a busy application');
      if (line % 1000 === 0) await new Promise(setImmediate);
    }
    response.end('done');
  }`,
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

function filesOldestFirst(folder: string) {
  return readdirSync(folder)
    .filter((name) => name.startsWith('trace.log'))
    .sort((one, other) => other.localeCompare(one, 'en', { numeric: true }))
    .map((name) => path.join(folder, name));
}

/** The first number, and how many follow it without a gap or a repeat; it throws at one. */
function runIn(folder: string) {
  let [first, count] = [NaN, 0];
  for (const file of filesOldestFirst(folder))
    for (const [, number] of readFileSync(file, 'latin1').matchAll(/ line (\d+) of a busy application$/gm)) {
      if (count === 0) first = Number(number);
      if (Number(number) !== first + count++)
        throw new Error(`${file} has ${number} for ${first + count - 1}`);
    }
  return { first, count };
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

test(
  "a flood of output loses no line, and the core's memory stays bounded",
  { timeout: 180_000, skip: process.platform === 'win32' },
  async () => {
    const home = makeHome(scratch());
    const server = await spawnProbedServer(home);
    valueOf(await server.call('deploy', { path: folderNamed('counter', counting) }));
    await ask(server.port, '/counter/100000');
    const before = await server.vitalSigns();

    const during = [];
    for (let burst = 0; burst < 7; burst++) {
      const [, { bytes }] = await Promise.all([
        ask(server.port, '/counter/200000'),
        ask(server.port, '/').then(server.vitalSigns),
      ]);
      during.push(bytes, (await server.vitalSigns()).bytes);
    }
    await server.cli('stop');
    // The lines come to over 100 MB, so a core that queued them would be several times its size.
    expect(Math.max(...during) / before.bytes).toBeLessThan(1.5);
    for (const name of ['', 'counter-1.0.0']) {
      const folder = path.join(home, 'serviceability/trace', name);
      expect([runIn(folder), filesOldestFirst(folder).length]).toEqual([{ first: 0, count: 1_500_000 }, 2]);
    }
  },
);
