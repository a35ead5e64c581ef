import { generate } from 'selfsigned';
import { describe, expect, test } from 'vitest';
import { waitingFor } from '../support/apps';
import { writeFiles, type Files } from '../support/files';
import { ask, freePort } from '../support/http';
import { startLoad } from '../support/load';
import { folderNamed, scratch } from '../support/scratch';
import { startServer } from '../support/test-server';
import { project, serving } from './support/projects';

async function deployed(script: string, files: Files = {}) {
  const server = await startServer();
  const folder = folderNamed('app', project({}, { 'server.js': script, ...files }));
  await server.deploy(folder);
  return { ...server, folder };
}

describe('the server that listens on PORT', () => {
  test('gets the requests although one for metrics opened first, which gets its own port', async () => {
    const port = await freePort();
    const server = await deployed(
      `${serving('"metrics"', `${port}, '127.0.0.1'`)} setTimeout(() => { ${serving('"app"')} }, 300);`,
    );
    expect([await server.text('/app/'), (await ask(port, '/')).text]).toEqual(['app', 'metrics']);
    expect((await server.deploy(server.folder)).handover?.reason).toBe(`It listens on port ${port}.`);
    expect(await server.text('/app/')).toBe('app');
  });

  test('takes over however late it comes', async () => {
    const gates = scratch();
    const late = `${waitingFor(`${gates}/open`)} wait().then(() => { ${serving('"app"', 'process.env["PO" + "RT"]')} });`;
    const server = await deployed(serving('"metrics"', '0') + late);
    writeFiles(gates, { open: '' });
    await expect.poll(() => server.text('/app/')).toBe('app');
  });

  test('may be given that port by its start script', async () => {
    const server = await startServer();
    const script = serving('process.argv[2] === process.env.PORT && process.env.PORT > 0', 'process.argv[2]');
    await server.deploy(
      folderNamed('app', project({ scripts: { start: 'node a.js $PORT' } }, { 'a.js': script })),
    );
    expect(await server.text('/app/')).toBe('true');
  });
});

test.for(['3000', '0', 'process.env.PORT'])(
  'an app that listens on %s gets its own answer from that port',
  async (port) => {
    const own =
      "await (await fetch('http://localhost:' + request.socket.server.address().port + '/inner')).text()";
    const server = await deployed(serving(`request.url === '/inner' ? 'itself' : ${own}`, port));
    expect(await server.text('/app/')).toBe('itself');
  },
);

describe('a server in a child process', () => {
  const parent = "require('node:child_process').spawn(process.execPath, ['child.js'], { stdio: 'inherit' });";

  test('counts as ready, and is replaced with no failed request', async () => {
    const server = await deployed(parent, {
      'child.js': serving('"child"', "process.env.PORT, 'localhost'"),
    });
    const load = startLoad(2, async (options) =>
      expect((await server.ask('/app/', options)).text).toBe('child'),
    );
    expect((await server.deploy(server.folder)).handover).toBeUndefined();
    expect((await load.stop()).faults).toEqual([]);
  });

  test('is found on a port of its own choice, and is then replaced by handover', async () => {
    const port = await freePort();
    const server = await deployed(parent, { 'child.js': serving('"child"', `${port}, '127.0.0.1'`) });
    expect((await server.deploy(server.folder)).handover?.reason).toBe(`It listens on port ${port}.`);
    expect(await server.text('/app/')).toBe('child');
  });
});

describe('an http2 server', () => {
  const echo = `.on('stream', (stream, headers) => {
    stream.respond({ ':status': 201, 'set-cookie': ['a=1', 'b=2'] });
    stream.write(headers[':method'] + ' ' + headers[':path'] + ' ');
    stream.pipe(stream);
  })`;

  test.for([
    ['in plain text', 'createServer()', 'process.env.PORT'],
    ['with TLS', "createSecureServer(require('./keys.json'))", '8443'],
  ])('%s is served', async ([, create, port]) => {
    const { private: key, cert } = await generate([{ name: 'commonName', value: 'localhost' }], {
      keySize: 2048,
    });
    const server = await deployed(`require('node:http2').${create}${echo}.listen(${port})`, {
      'keys.json': JSON.stringify({ key, cert }),
    });
    expect(await server.ask('/app/a?b', { method: 'POST', body: 'tea' })).toMatchObject({
      status: 201,
      text: 'POST /a?b tea',
      headers: { 'set-cookie': [expect.stringContaining('a=1'), expect.stringContaining('b=2')] },
    });
    expect(await server.text('/app/')).toBe('GET / ');
  });

  test('beside an HTTP/1 server keeps its own port', async () => {
    const port = await freePort();
    const client = `await new Promise((done) => require('node:http2').connect('http://127.0.0.1:${port}').request().end().once('data', done))`;
    const server = await deployed(
      `require('node:http2').createServer()${echo}.listen(${port}, '127.0.0.1');${serving(client, '3000')}`,
    );
    expect(await server.text('/app/')).toBe('GET / ');
  });
});
