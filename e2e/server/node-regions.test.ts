import { statSync } from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { NodeRegions } from '../../server-core/regions/node/node-region';
import { removeTree } from '../../server-core/support/files';
import { installationAt } from '../../server-core/support/installation';
import { createSocketFolder, newSocketPath } from '../../server-core/support/sockets';
import { httpApp, nodeApp } from '../support/apps';
import { projectRoot } from '../support/files';
import { deployerConfig } from '../support/home';
import { freePort } from '../support/http';
import { answerTo } from '../support/http';
import { folderNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

/** Runs the expression in each request's query. */
const OBEYING = `require('node:http').createServer(async (request, response) => {
  await eval(decodeURIComponent(request.url.slice(2)));
  response.end();
}).listen(3000);`;

async function startRegion(script: string) {
  const socketFolder = await createSocketFolder();
  onTestFinished(() => removeTree(socketFolder));
  const installation = installationAt(projectRoot);
  const regions = new NodeRegions({
    ...installation,
    agent: installation.regionAgent,
    socketFolder,
    startTimeoutSeconds: 0,
    stuckSeconds: 0,
    opensInspector: false,
    sessionSocket: { socketPath: newSocketPath(socketFolder), jvmRoute: '' },
  });
  const root = folderNamed('app', nodeApp('app', script));
  const region = await regions.start(
    {
      name: 'app',
      version: '1',
      root,
      script: path.join(root, 'server.js'),
      args: [],
      nodeOptions: [],
      env: {},
      ports: { given: await freePort(), spare: await freePort() },
      expectsPort: async () => false,
      onOutput: () => {},
    },
    new AbortController().signal,
  );
  onTestFinished(() => region.stop());
  const { socketPath } = region.endpoint!;
  const run = (source: string) =>
    answerTo(http.get({ socketPath, agent: false, path: `/?${encodeURIComponent(source)}` }));
  return { region, run, socketFolder };
}

test('an app is told its data folder, which exists', async () => {
  const server = await startServer();
  await server.deploy(
    folderNamed('app', httpApp('app', '(_, response) => response.end(process.env.DM_DATA_DIR)')),
  );
  const told = await server.text('/app/');
  expect([told, statSync(told).isDirectory()]).toEqual([path.join(server.home, 'data', 'app'), true]);
});

test('a fixed port or a socket path is an exclusive use, until it is closed', async () => {
  const free = `require('net').createServer().listen(0, '127.0.0.1'); require('dgram').createSocket('udp4').bind(0, '127.0.0.1');`;
  const { region, run, socketFolder } = await startRegion(free + OBEYING);
  await run('');
  expect(await region.findExclusiveUse()).toBeUndefined();
  const [port, socketPath] = [await freePort(), newSocketPath(socketFolder)];
  for (const [source, what] of [
    [`require('net').createServer().listen(${port}, '127.0.0.1')`, `port ${port}`],
    [`require('http').createServer().listen({ port: '${port}', host: '127.0.0.1' })`, `port ${port}`],
    [`require('dgram').createSocket('udp4').bind(${port}, '127.0.0.1')`, `UDP port ${port}`],
    [`require('net').createServer().listen(${JSON.stringify(socketPath)})`, `the socket ${socketPath}`],
  ]) {
    await run(`globalThis.second = ${source}`);
    await expect.poll(() => region.findExclusiveUse()).toBe(`It listens on ${what}.`);
    await run('second.close()');
    await expect.poll(() => region.findExclusiveUse()).toBeUndefined();
  }
});

// On Windows a cluster's workers listen for themselves.
test.skipIf(process.platform === 'win32')(
  "a cluster's second port is an exclusive use, and its HTTP server is not",
  async () => {
    const { region, run } = await startRegion(
      `if (require('cluster').isPrimary) require('cluster').fork(); else ${OBEYING}`,
    );
    expect(await region.findExclusiveUse()).toBeUndefined();
    const port = await freePort();
    await run(`require('net').createServer().listen(${port}, '127.0.0.1')`);
    await expect.poll(() => region.findExclusiveUse()).toBe(`It listens on port ${port}.`);
  },
);

test.for([
  ['a rejection', 'Promise.reject(new TypeError("\\nno db\\nat all"))', /^TypeError: no db$/],
  [
    'a rejection with a string',
    'Promise.reject("no db")',
    /^\w+: The promise rejected with the reason "no db"/,
  ],
  ['an object', 'throw Object.assign(Object.create(null), { why: "no db" })', /why: 'no db'/],
  [
    'an error that its handler keeps quiet',
    'process.on("uncaughtException", () => process.exit(1)); throw new Error("no db")',
    /^Error: no db$/,
  ],
  ['an error whose report is lost', 'process.disconnect(); throw new Error("no db")', /were: Error: no db$/],
  [
    'a printed error',
    'console.error(new Error("no db")); console.log("bye\\n".repeat(99)); process.exit(1)',
    /were: Error: no db$/,
  ],
] as const)('a crash after listen gives %s as its reason', async ([, source, reason]) => {
  const { region, run } = await startRegion(OBEYING);
  run(`setImmediate(() => { ${source} })`).catch(() => {});
  expect(await region.ended).toMatchObject({ code: 'SPDE3032E', reason: expect.stringMatching(reason) });
});

test("the 503 page has the last words without the variables' values, which the owner sees", async () => {
  const server = await startServer(deployerConfig({ supervision: { firstDelaySeconds: 60 } }));
  const dying = '() => (console.error("Cannot sign in with", process.env.LOGIN), process.exit(1))';
  await server.act('deploy', {
    path: folderNamed('app', httpApp('app', dying)),
    settings: { env: { LOGIN: 'tea-for-two' } },
  });
  await server.ask('/app/', { method: 'POST' });
  await expect
    .poll(() => server.text('/app/'))
    .toContain('Its last words were: Cannot sign in with [hidden]');
  expect((await server.info('app')).problem?.reason).toContain('tea-for-two');
});
