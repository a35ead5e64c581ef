import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { quote } from 'shell-quote';
import { expect, test } from 'vitest';
import { answering, httpApp, nodeApp, waitingFor } from '../support/apps';
import { writeFiles } from '../support/files';
import { makeHome, serviceabilityConfig } from '../support/home';
import { ask } from '../support/http';
import { cliScript } from '../support/programs';
import { folderNamed, scratch } from '../support/scratch';
import { spawnServer, startForTest } from '../support/spawned-server';

/** Prints as many numbered lines as the request's path says. */
const counter = (name: string, version = '1.0.0') =>
  httpApp(
    name,
    `(request, response) => { for (let n = Number(request.url.slice(1)); n > 0; n--) console.log('${version} \\x1b[32mline\\x1b[0m', globalThis.next = (globalThis.next ?? 0) + 1); response.end(); }`,
    { version },
  );
const numbersIn = (output: string) =>
  [...output.matchAll(/ line (\d+)$/gm)].map(([, number]) => Number(number));
const from = (first: number, last: number) =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index);

test("prints the end of an application's trace across roll-overs, or of the log, and needs no server", async () => {
  const home = makeHome(
    scratch(),
    serviceabilityConfig({ trace: { global: { maxFileBytes: 64 * 1024, keptFiles: 20 } } }),
  );
  const { cli, port } = await spawnServer(home);
  await cli('deploy', folderNamed('shop', counter('shop')), folderNamed('shop-2', counter('shop-2')));
  expect(await cli('logs', 'shop')).toMatchObject({ status: 0, stdout: '' });
  await ask(port, '/shop/3000');
  await ask(port, '/shop-2/1');
  await expect.poll(async () => numbersIn((await cli('logs', 'shop')).stdout)).toEqual(from(2901, 3000));
  expect(numbersIn((await cli('logs', 'shop', '--lines', '2500')).stdout)).toEqual(from(501, 3000));
  expect(await cli('logs', 'absent')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Nothing is deployed as 'absent'"),
  });
  expect((await cli('logs', '--lines', 'many')).status).toBe(2);

  await cli('stop');
  expect((await cli('logs', 'shop-2')).stdout).toMatch(/^\[.*] shop-2 System\.out I 1\.0\.0 line 1\n$/);
  expect((await cli('logs')).stdout).toContain('<SPPM0002I> Server open for business');
  expect((await cli('logs', '-n', '2')).stdout.trimEnd().split('\n')).toHaveLength(2);
  expect(await cli('logs', 'absent')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("no trace of 'absent'"),
  });
});

test('--follow goes on to the trace of a new version, and repeats no line', async () => {
  const home = makeHome(scratch());
  const { cli, port } = await spawnServer(home);
  const folder = folderNamed('shop', counter('shop'));
  await cli('deploy', folder);
  await ask(port, '/shop/2');
  const follower = startForTest(process.execPath, [cliScript, 'logs', 'shop', '--follow', '--home', home]);
  await follower.untilPrinted(/line 2\n/);
  await ask(port, '/shop/1');
  await follower.untilPrinted(/line 3\n/);
  await cli('deploy', writeFiles(folder, counter('shop', '2.0.0')));
  await ask(port, '/shop/1');
  await follower.untilPrinted(/2\.0\.0 line 1\n/);
  expect(numbersIn(follower.printed.stdout)).toEqual([1, 2, 3, 1]);
});

// `script` gives a command a terminal. Its options are those of util-linux.
test.runIf(process.platform === 'linux')(
  'a long deployment shows its stage at a terminal, and only there',
  async () => {
    const home = makeHome(scratch());
    const { cli } = await spawnServer(home);
    const gate = path.join(scratch(), 'gate');
    const script = `${waitingFor(gate)} wait().then(() => require('node:http').createServer().listen(0));`;
    const command = quote([
      process.execPath,
      cliScript,
      'deploy',
      folderNamed('slow', nodeApp('slow', script)),
      '--home',
      home,
    ]);
    const terminal = startForTest('script', ['--quiet', '--return', '--command', command, '/dev/null'], {
      env: { ...process.env, TERM: 'xterm' },
    });
    await terminal.untilPrinted(/\ds slow: Start \(5\/6\) Waiting for it to be ready/);
    writeFileSync(gate, '');
    const { status, stdout } = await terminal.ended;
    expect([status, stdout.split('\r\x1b[K').at(-1)]).toEqual([
      0,
      expect.stringMatching(/^\S*Deployed slow 1\.0\.0/),
    ]);
    expect((await cli('deploy', folderNamed('shop', answering('shop', '')))).stderr).toBe('');
  },
);
