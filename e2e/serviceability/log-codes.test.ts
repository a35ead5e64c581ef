import { rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { answering, hanging, nodeApp } from '../support/apps';
import { activating } from '../support/bundles';
import { writeFiles } from '../support/files';
import { connectorConfig, deployerConfig } from '../support/home';
import { occupyPort } from '../support/http';
import { runCli } from '../support/programs';
import { fileNamed, folderNamed } from '../support/scratch';
import { startServer, startServerIn, type TestServer } from '../support/test-server';

const codesOf = (server: TestServer, from = 0) =>
  server.entries.slice(from).flatMap(({ code }) => (code && code !== 'SPFF0002I' ? code : []));
const shortStart = deployerConfig({ deploymentTimeoutSeconds: 4 });

test('a start and a stop tell their steps in order', async () => {
  const server = await startServer();
  await server.server.stop();
  expect(codesOf(server).join(' ')).toBe(
    'SPKB0001I SPFF0001I SPKE0000I SPKE0001I SPPM0000I SPSC0000I SPCN3007I SPCN3007I SPPM0001I SPPM0002I SPCN0004I SPSC0002I',
  );
});

test.for([
  {
    fault: 'a missing import',
    files: activating('app', '', { 'Import-Package': 'absent' }),
    update: 'SPDE0031E',
    refresh: 'SPDE0031E',
  },
  {
    fault: 'a hang',
    files: activating('app', 'await new Promise(() => {})'),
    update: 'SPDE0032E',
    refresh: 'SPDE0042E',
  },
  { fault: 'an error', files: activating('app', 'throw 1'), update: 'SPDE0034E', refresh: 'SPDE0044E' },
])('$fault is $update in an update and $refresh in a refresh', async ({ files, update, refresh }) => {
  const server = await startServer(shortStart);
  const folder = folderNamed('app', activating('app', ''));
  await server.deploy(folder);
  await server.refuse(writeFiles(folder, files));
  expect(codesOf(server).slice(-2)).toEqual([update, 'SPDE0011E']);
  await server.call('refresh', { name: 'app', module: 'app' });
  expect(codesOf(server).slice(-2)).toEqual([refresh, 'SPDE0015E']);
});

test.for([
  ['deploy', 'SPDE0033E'],
  ['refresh', 'SPDE0043E'],
] as const)('a %s that is cancelled is %s', async ([method, code]) => {
  const server = await startServer();
  const path = folderNamed('app', answering('app', ''));
  await server.deploy(path);
  writeFiles(path, hanging('app'));
  const outcome = server.call(method, method === 'deploy' ? { path } : { name: 'app', module: 'app' });
  await expect.poll(server.output).toHaveLength(1);
  await server.act('dismissDeployment', { id: server.state().deployments[0]!.id });
  await outcome;
  expect(codesOf(server)).toContain(code);
});

test('a web application and a WAR that fail say so', async () => {
  const server = await startServer();
  const from = server.entries.length;
  await server.refuse(folderNamed('app', nodeApp('app', 'throw 1')));
  await server.refuse(fileNamed('a.war', 'not a zip'));
  expect(codesOf(server, from).join(' ')).toBe(
    'SPSC1000I SPSC1003E SPDE3030E SPDE0011E SPDE0046E SPSC2000E SPDE0011E',
  );
});

test('a file that leaves pickup with nothing deployed from it is SPDE0019I', async () => {
  const server = await startServer({ 'pickup/docs/index.html': '' });
  await server.undeploy('docs');
  rmSync(server.pickup('docs'), { recursive: true });
  await expect.poll(() => codesOf(server)).toContain('SPDE0019I');
});

test('an application that hangs as it comes back is SPPM0003E', async () => {
  const script = fileNamed('script.js', answering('', '')['server.js']!);
  const first = await startServer(shortStart);
  await first.deploy(folderNamed('app', nodeApp('app', `require(${JSON.stringify(script)})`)));
  await first.server.stop();
  writeFileSync(script, hanging('')['server.js']!);
  expect(codesOf(await startServerIn(first.home))).toContain('SPPM0003E');
});

test('a server with no HTTP port, or a repository with no pattern, says so', async () => {
  const { port, release } = await occupyPort();
  const server = await startServer({
    ...connectorConfig({ port }),
    'config/repository.config': 'repositories: { mine: {} }',
  });
  await release();
  expect(codesOf(server)).toEqual(expect.arrayContaining(['SPSC0003E', 'SPCO0003E']));
});

test('explain gives the cause and remedy of any code, and says if only dm Server writes it', async () => {
  expect((await runCli(['explain', '<SPDE0018E>'])).stdout).toMatch(
    /^SPDE0018E \(Deployer, error\): .*\nCause: .*\nRemedy: .*\n$/,
  );
  expect(JSON.parse((await runCli(['explain', 'de1027w', '--json'])).stdout)).toMatchObject({
    severity: 'warning',
    whyNotHere: expect.stringContaining('ANTLR'),
  });
  expect((await runCli(['explain', 'SPDE9999E'])).status).toBe(2);
});
