import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { httpApp } from '../support/apps';
import { activating, parFiles, serving } from '../support/bundles';
import { attach } from '../support/debugger';
import { deployerConfig, makeHome, serviceabilityConfig } from '../support/home';
import { ask } from '../support/http';
import { cliScript, portOnceOpen } from '../support/programs';
import { folderNamed, scratch } from '../support/scratch';
import { startForTest } from '../support/spawned-server';
import { startServer, startServerIn, type TestServer } from '../support/test-server';

const impatient = serviceabilityConfig({ deadlock: { stuckSeconds: 1 } });
const deadlocks = (server: TestServer) => server.logged('SPCC0000E').map(({ text }) => text);
const looping = (name: string, body: string) =>
  httpApp(
    name,
    `(request, response) => {\nfunction countStars() {\n${body}\n}\ncountStars(); response.end('free'); }`,
  );

describe('an event loop that is stuck', () => {
  test('in a handler gives a dump that names the function, after 10 seconds unless configured', async () => {
    const server = await startServer();
    await server.deploy(folderNamed('shop', looping('shop', 'for (;;) JSON.stringify(request.url);')));
    server.ask('/shop/').catch(() => undefined);
    await expect.poll(() => server.logged('SPFF0002I')).toHaveLength(1);
    expect(deadlocks(server)).toEqual([
      expect.stringMatching(/'shop' has been stuck for 10 s, running countStars \(server\.js:3:/),
    ]);
    for (const file of ['summary.txt', 'stacks.txt'])
      expect(readFileSync(path.join(server.dumps()[0]!, file), 'utf8')).toContain(
        'at countStars (server.js:3:',
      );
  });

  test('in a bundle is found too', async () => {
    const server = await startServer(impatient);
    await server.deploy(folderNamed('shop', serving('shop', '(function spin() { for (;;); })()')));
    server.ask('/shop/').catch(() => undefined);
    await expect
      .poll(() => deadlocks(server))
      .toEqual([expect.stringContaining('running spin (activator.js:2:')]);
  });

  test('is reported once, and carries on unharmed if it comes free', async () => {
    const gate = path.join(scratch(), 'gate');
    const server = await startServer(impatient);
    await server.deploy(
      folderNamed(
        'shop',
        looping('shop', `while (!require('node:fs').existsSync(${JSON.stringify(gate)}));`),
      ),
    );
    const answer = server.text('/shop/');
    await expect.poll(() => server.logged('SPFF0002I')).toHaveLength(1);
    expect(server.state().regions).toMatchObject([
      { name: 'shop', deadlock: { reason: expect.stringContaining('countStars') } },
    ]);
    writeFileSync(gate, '');
    expect(await answer).toBe('free');
    await expect.poll(() => server.logged('SPCC3000I')).toHaveLength(1);
    expect([deadlocks(server).length, server.state().regions[0]?.deadlock, server.output()]).toEqual([
      1,
      undefined,
      [],
    ]);
  });

  test('in a native call is said to be', async () => {
    const server = await startServer(impatient);
    await server.deploy(
      folderNamed(
        'shop',
        looping(
          'shop',
          "require('node:child_process').execFileSync(process.execPath, ['-e', 'setTimeout(() => {}, 1e6)']);",
        ),
      ),
    );
    server.ask('/shop/').catch(() => undefined);
    await expect.poll(() => deadlocks(server)).toEqual([expect.stringContaining('blocked in a native call')]);
  });
});

describe('bundles that wait for services', () => {
  const needing = (name: string, awaited: string, own = `'${name}'`) =>
    activating(name, `await context.getService('${awaited}'); context.registerService(${own}, {})`);
  const shortStart = { ...impatient, ...deployerConfig({ deploymentTimeoutSeconds: 4 }) };

  test('of each other, in one application, are a deadlock', async () => {
    const server = await startServer(shortStart);
    await server.refuse(folderNamed('shop.par', parFiles('shop', needing('a', 'b'), needing('b', 'a'))));
    expect(deadlocks(server)).toEqual([
      expect.stringContaining(
        "'a' waits for the service 'b' of 'b', and 'b' waits for the service 'a' of 'a'.",
      ),
    ]);
    const { awaited } = JSON.parse(readFileSync(path.join(server.dumps()[0]!, 'services.json'), 'utf8'));
    expect(awaited).toMatchObject([{ name: 'b' }, { name: 'a' }]);
  });

  test('in a ring across applications are too, even if a name is worked out', async () => {
    const server = await startServer(shortStart);
    const ring = [needing('a', 'b'), needing('b', 'c', 'context.bundle.symbolicName'), needing('c', 'a')];
    await Promise.all(ring.map((files, index) => server.refuse(folderNamed(`m${index}`, files))));
    expect(deadlocks(server)[0]).toMatch(/waits for.*, and .*waits for/);
  });

  test('that nobody has are not', async () => {
    const server = await startServer(shortStart);
    const problem = await server.refuse(
      folderNamed('shop.par', parFiles('shop', needing('a', 'db'), needing('b', 'a'))),
    );
    expect([problem.code, deadlocks(server)]).toEqual(['SPDE0040E', []]);
  });
});

describe('-debug', () => {
  test('gives each region a port, and one that is paused there is no deadlock', async () => {
    const server = await startServerIn(makeHome(scratch(), impatient), { debugPort: 0 });
    await server.deploy(folderNamed('shop', looping('shop', 'debugger;')));
    await server.deploy(
      folderNamed('clock', looping('clock', 'for (const end = Date.now() + 4000; Date.now() < end; );')),
    );
    const [shop, clock] = server.state().regions;
    expect(new URL(shop!.inspectorUrl!).port).not.toBe(new URL(clock!.inspectorUrl!).port);
    const session = await attach(shop!.inspectorUrl!);
    await session.send('Debugger.enable');
    const paused = session.event('Debugger.paused');
    let answer: string | undefined;
    const asked = server.text('/shop/').then((text) => (answer = text));
    await paused;

    // The other app is stuck for several times the limit, all while this one is paused.
    await server.ask('/clock/');
    expect([answer, deadlocks(server)]).toEqual([undefined, [expect.stringContaining("'clock'")]]);
    expect(readFileSync(path.join(server.dumps()[0]!, 'stacks.txt'), 'utf8')).toContain(
      'paused in a debugger at countStars',
    );
    await session.send('Debugger.resume');
    expect(await asked).toBe('free');
  });

  test('opens no port unless it is given', async () => {
    const server = await startServer();
    await server.deploy(folderNamed('shop', looping('shop', '')));
    expect(server.state().regions).toEqual([{ name: 'shop', version: '1.0.0', pid: expect.any(Number) }]);
  });

  test('with -suspend starts nothing until a debugger lets it', async () => {
    const server = startForTest(process.execPath, [
      cliScript,
      'start',
      '--home',
      makeHome(scratch()),
      '-debug',
      '0',
      '-suspend',
    ]);
    await expect.poll(() => server.printed.stderr).toMatch(/ws:\S+\n/);
    const session = await attach(/ws:\S+/.exec(server.printed.stderr)![0]);
    expect((await session.send('Runtime.evaluate', { expression: 'process.pid' })).result.value).toBe(
      server.child.pid,
    );
    expect(server.printed.stdout).toBe('');
    await session.send('Runtime.runIfWaitingForDebugger');
    expect((await ask(await portOnceOpen(server), '/')).status).toBe(200);
    session.detach();
  });
});
