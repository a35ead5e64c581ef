import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { connectorConfig, makeHome } from '../support/home';
import { occupyPort } from '../support/http';
import { runCli } from '../support/programs';
import { scratch, zipNamed } from '../support/scratch';
import { startServer, startServerIn } from '../support/test-server';

test('is completed on first start, with nothing overwritten and nothing to warn of', async () => {
  const server = await startServer({ 'config/io.config': '// mine' });
  expect(readdirSync(server.home)).toEqual(
    expect.arrayContaining(['bin', 'config', 'pickup', 'repository', 'serviceability', 'work']),
  );
  expect(
    readdirSync(path.join(server.home, 'config')).filter((name) => name.endsWith('.config')),
  ).toHaveLength(7);
  expect(readFileSync(path.join(server.home, 'config/io.config'), 'utf8')).toBe('// mine');
  expect(server.entries.filter(({ severity }) => severity !== 'info')).toEqual([]);
});

test('keeps its work and its log where its config says', async () => {
  const server = await startServer({
    'config/io.config': '"io": { "workDirectory": "elsewhere" }',
    'config/serviceability.config': 'logs: { directory: "words" }',
  });
  await server.deploy(await zipNamed('shop.war', { 'index.html': '' }));
  expect(readdirSync(path.join(server.home, 'elsewhere/deployer'))).toContain('journal.json');
  expect(readFileSync(path.join(server.home, 'words/server.log'), 'utf8')).toMatch(
    /^\[\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d{3}\] cli <SPDE0010I> Deployment of 'shop.war' version '0' completed\.$/m,
  );
});

test("carries on when its log and trace can't be written", async () => {
  const server = await startServer({ 'serviceability/logs': 'a file', 'serviceability/trace': 'a file' });
  await expect.poll(() => server.logged('SPKE3001W')).toHaveLength(2);
  expect((await server.ask('/')).status).toBe(200);
});

describe('has one server', () => {
  test('so a second is refused, before -clean can harm the first', async () => {
    const first = await startServer();
    await first.deploy(await zipNamed('shop.war', { 'index.html': 'safe' }));
    await expect(startServerIn(first.home, { clean: true })).rejects.toThrow('SPKB3000E');
    expect(await first.text('/shop/')).toBe('safe');
  });

  test('even if several start at once', async () => {
    const home = makeHome(scratch());
    const starts = await Promise.allSettled([1, 2, 3, 4].map(() => startServerIn(home)));
    expect(starts.filter(({ status }) => status === 'fulfilled')).toHaveLength(1);
  });
});

describe('owns its lock', () => {
  const list = (home: string) => runCli(['list', '--home', home]);
  const noServer = {
    status: expect.toSatisfy((status) => status !== 0),
    stderr: expect.stringContaining('SPCN3000E'),
  };
  const copyOf = (home: string) => {
    const copy = path.join(scratch(), 'copy');
    cpSync(home, copy, { recursive: true, verbatimSymlinks: true });
    return copy;
  };

  test.for(['this version', 'version 0.1'])(
    'from %s, so a copy finds no server and can start its own',
    async (writer) => {
      const original = await startServer();
      await original.deploy(await zipNamed('shop.war', { 'index.html': 'safe' }));
      const [file] = readdirSync(path.join(original.home, '.control')).map((name) =>
        path.join(original.home, '.control', name),
      );
      if (writer === 'version 0.1')
        writeFileSync(
          file!,
          JSON.stringify({ ...JSON.parse(readFileSync(file!, 'utf8')), origin: undefined }),
        );
      const copy = copyOf(original.home);
      expect(await list(copy)).toMatchObject(noServer);

      await startServerIn(copy);
      expect(readdirSync(path.join(copy, '.control'))).toHaveLength(1);
      expect((await runCli(['undeploy', 'shop.war', '--home', copy])).status).toBe(0);
      expect((await list(original.home)).stdout).toContain('shop.war');
    },
  );

  test('but a copy whose config names the same work folder is refused', async () => {
    const original = await startServer({
      'config/io.config': JSON.stringify({ io: { workDirectory: scratch() } }),
    });
    await expect(startServerIn(copyOf(original.home))).rejects.toThrow('SPKB3000E');
  });

  // Windows can't move a folder that is in use.
  test.skipIf(os.platform() === 'win32')('through a link, and after a move', async () => {
    const { home } = await startServerIn(makeHome(path.join(scratch(), 'home')));
    const [link, moved] = [`${home}-link`, `${home}-moved`];
    symlinkSync(home, link);
    expect((await list(link)).status).toBe(0);
    renameSync(home, moved);
    expect((await list(moved)).status).toBe(0);
    await expect(startServerIn(moved)).rejects.toThrow('SPKB3000E');
  });
});

describe('its port', () => {
  const connects = async (port: number, host: string) => {
    const socket = net.connect(port, host);
    return once(socket, 'connect')
      .then(
        () => true,
        () => false,
      )
      .finally(() => socket.destroy());
  };

  // Linux answers on all of 127/8, so 127.0.0.2 tells "one address" from "every address" without leaving loopback.
  test.runIf(os.platform() === 'linux')(
    'is bound to one loopback address unless the config gives another',
    async () => {
      const local = await startServer();
      const moved = await startServer(connectorConfig({ port: 0, address: '127.0.0.2' }));
      expect([await connects(local.port(), '127.0.0.2'), await connects(moved.port(), '127.0.0.2')]).toEqual([
        false,
        true,
      ]);
    },
  );

  test('is named when it is taken, and can be tried again', async () => {
    const taken = await occupyPort();
    onTestFinished(() => void taken.release());
    const server = await startServer(connectorConfig({ port: taken.port }));
    expect(server.logged('SPSC3000E')[0]?.text).toMatch(
      new RegExp(`^Port ${taken.port} is in use.*Port \\d+ is free`),
    );
    await taken.release();
    expect(await server.call('reopenConnector', { index: 0, port: taken.port })).toMatchObject({ ok: true });
    expect((await server.ask('/')).status).toBe(200);
  });

  test('is closed when the server stops, though a client is connected', async () => {
    const server = await startServer();
    const idle = net.connect(server.port(), '127.0.0.1').on('error', () => {});
    await once(idle, 'connect');
    await server.server.stop();
    expect(await connects(server.port(), '127.0.0.1')).toBe(false);
    idle.destroy();
  });
});
