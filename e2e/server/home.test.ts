import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { connectorConfig, makeHome } from '../support/home';
import { occupyPort } from '../support/http';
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
