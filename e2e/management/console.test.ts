import { spawn } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import { buffer } from 'node:stream/consumers';
import tls from 'node:tls';
import { pathToFileURL } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { describe, expect, onTestFinished, test } from 'vitest';
import { answering } from '../support/apps';
import { activating, exporting, parFiles, serving } from '../support/bundles';
import { writeFiles } from '../support/files';
import { lacksProgram } from '../support/machine';
import { folderNamed } from '../support/scratch';
import { startServer, type TestServer } from '../support/test-server';

const portOf = (server: TestServer) => Number(new URL(server.server.info.consoleUrl!).port);
const lib = exporting('lib', 'com.lib', '');

/** As a script does with netcat: sends everything, closes its side, and reads to the end. */
async function send(server: TestServer, text: string) {
  const bytes = await buffer(net.connect(portOf(server), '127.0.0.1').end(text)).catch(() => Buffer.alloc(0));
  return bytes.toString().replaceAll('\r\n', '\n');
}

async function startWithConsole() {
  const server = await startServer();
  return {
    ...server,
    run: async (line: string) => (await send(server, `${line}\n`)).split('osgi> ')[1]!.trim(),
  };
}

describe.skipIf(lacksProgram('telnet'))('a telnet client', () => {
  function telnetTo(server: TestServer) {
    const child = spawn('telnet', ['127.0.0.1', String(portOf(server))]);
    const ended = once(child, 'close');
    onTestFinished(async () => void (child.kill(), await ended));
    let screen = '';
    child.stdout.setEncoding('utf8').on('data', (chunk) => (screen += chunk));
    return {
      ended,
      /** Types, and gives what appears up to the next prompt, or up to `end`. */
      async type(keys: string, end = /\n\nosgi> $/) {
        // The prompt is drawn again, with an escape, once the client has agreed to the echo.
        await expect.poll(() => screen).toContain('Josgi> ');
        const from = screen.length;
        child.stdin.write(keys);
        const shown = () => stripVTControlCharacters(screen.slice(from)).replaceAll('\r', '');
        await expect.poll(shown).toMatch(end);
        return shown();
      },
    };
  }

  test('gets a prompt, with editing, history and completion, and each command runs once', async () => {
    const server = await startServer();
    const { type, ended } = telnetTo(server);
    const folder = folderNamed('café shop', answering('shop', 'open'));
    expect(await type(`install ${folder}\n`)).toContain('Bundle id is 1');
    expect([await server.text('/shop/'), server.logged('SPDE0010I').length]).toEqual(['open', 1]);
    expect(await type('sx\x7fs\n')).toMatch(/^1\tACTIVE +shop_1\.0\.0$/m);
    expect(await type('\x1a\x1b[A\n')).toContain('shop_1.0.0');
    expect(await type('nonsense\x03stop 1\n')).toContain('Stopped shop_1.0.0.');
    await type('unin', /unin$/);
    await type('\t', /stall $/);
    expect(await type('1\n')).toContain('Uninstalled');
    await type('exit\n', /exit/);
    await ended;
    expect(server.server.info.status).toBe('open');
  });

  test('can shut the server down, and is told so', async () => {
    const server = await startServer();
    const { type, ended } = telnetTo(server);
    expect(await type('shutdown\n')).toContain('The server is stopping.');
    await Promise.all([ended, server.server.stopped]);
  });
});

test('ss, bundle, headers, packages and services show what runs', async () => {
  const server = await startWithConsole();
  await server.addToRepository('lib.jar', lib);
  const member = activating('web', "context.registerService('till', {}, { lang: 'en' })", {
    'Import-Package': 'com.lib',
    'Bundle-Name': 'A \x1b[2J name',
  });
  await server.deploy(folderNamed('shop.par', parFiles('shop', member)));
  expect(
    (await server.run('ss'))
      .split('\n')
      .slice(2)
      .map((line) => line.replace(/\s+/g, ' ')),
  ).toEqual([
    'id State Bundle',
    expect.stringMatching(/^0 ACTIVE dm-studio_/),
    '1 ACTIVE shop_1.0.0',
    '2 ACTIVE shop-1-web_1.0.0',
    '3 ACTIVE lib_1.0.0',
  ]);
  expect(await server.run('ss -s active LIB')).toMatch(/Bundle\n3\t.*$/);
  expect(await server.run('bundle 1')).toContain('Members\n    shop-1-web_1.0.0 [2]');
  expect(await server.run('bundle web')).toMatch(
    /\{till}=\{lang=en}[^]*com\.lib; version="1\.0\.0" <lib_1\.0\.0 \[3]>/,
  );
  expect(await server.run('headers 2')).toContain(' Bundle-Name = A \\u001b[2J name');
  expect(await server.run('packages com.lib')).toBe(
    'com.lib; version="1.0.0" <lib_1.0.0 [3]>\n  shop-1-web_1.0.0 [2] imports',
  );
  expect(await server.run('services (&(objectClass=till)(LANG=e*))')).toContain(
    'in the scope shop-1\n  Registered by bundle: shop-1-web_1.0.0 [2]',
  );
  expect(await server.run('services (lang=fr)')).toBe('No registered services.');
  expect(await server.run('diag 2')).toContain('No unresolved constraints.');
});

test('install, stop, start, update and uninstall go through the deployer, and an id lasts through them', async () => {
  const server = await startWithConsole();
  const folder = folderNamed('app', serving('app', "'one'"));
  expect(await server.run(`install ${pathToFileURL(folder).href}`)).toBe('Bundle id is 1');
  await server.run('stop 1');
  expect([await server.run('ss app'), (await server.info('app')).state]).toEqual([
    expect.stringContaining('1\tRESOLVED'),
    'STOPPED',
  ]);
  await server.run('start app');
  expect(await server.text('/app/')).toBe('one');
  writeFiles(folder, serving('app@2.0.0', "'two'"));
  await server.run('update 1');
  expect([await server.run('ss app'), await server.text('/app/')]).toEqual([
    expect.stringMatching(/1\tACTIVE +app_2\.0\.0/),
    'two',
  ]);
  await server.run('uninstall 1');
  expect(await server.list()).toEqual([]);
});

test('a bundle that lacks an import is INSTALLED, diag says why, and it starts when that arrives', async () => {
  const server = await startWithConsole();
  expect(
    await server.run(`install ${folderNamed('app', serving('app', '1', { 'Import-Package': 'com.lib' }))}`),
  ).toContain('as bundle 1');
  expect(await server.run('ss')).toMatch(/1\tINSTALLED +app/);
  expect(await server.run('diag 1')).toMatch(/SPDE0018E.*com\.lib[^]*Fix: /);
  await server.run(`install ${folderNamed('lib', lib)}`);
  await expect.poll(() => server.run('ss app')).toMatch(/1\tACTIVE +app_1\.0\.0/);
});

test('a member of a PAR can be updated, but not stopped alone', async () => {
  const server = await startWithConsole();
  const folder = folderNamed('shop.par', parFiles('shop', serving('web', "'one'")));
  await server.deploy(folder);
  writeFiles(folder, parFiles('shop', serving('web', "'two'")));
  expect(await server.run('stop web')).toContain("is a member of 'shop'");
  await server.run('update web');
  expect(await server.text('/web/')).toBe('two');
});

test.for([
  ['help', 'uninstall <id>'],
  ['dance', "no command 'dance'"],
  ['constructor', 'no command'],
  ['stop', 'Usage: stop <id>'],
  ['stop 9', 'Cannot find bundle 9'],
  ['uninstall 0', 'the server itself'],
  ['install shop.war', 'SPCN3012E'],
  ['services (a=', 'filter'],
  ['trace shop.* loud', 'Give a level'],
  ['trace shop.* debug', 'debug   shop.*'],
  ['shutdown now', 'only -immediate'],
])('%j is answered with %j', async ([line, words]) => {
  expect(await (await startWithConsole()).run(line!)).toContain(words);
});

describe('a peer that is not a terminal is dropped, and nothing that it sent is run', () => {
  test.for([
    ['a POST', 'POST / HTTP/1.1\r\nHost: localhost\r\n\r\ndump\r\n'],
    ['a GET whose URL has no end', `GET /${'a'.repeat(20_000)} HTTP/1.1\r\n\r\ndump\r\n`],
  ])('%s', async ([, text]) => {
    const server = await startServer();
    await send(server, text!);
    await server.server.stop();
    expect([server.logged('SPCN3011W').length, server.dumps()]).toEqual([1, []]);
  });

  test('a TLS client', async () => {
    const server = await startServer();
    await once(tls.connect(portOf(server), '127.0.0.1'), 'error');
    await expect.poll(() => server.logged('SPCN3011W')).toHaveLength(1);
  });
});
