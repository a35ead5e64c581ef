import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { answering, nodeApp } from '../support/apps';
import { inFolder, tarballOf, type Files } from '../support/files';
import { deployerConfig } from '../support/home';
import { occupyPort } from '../support/http';
import { isRunning } from '../support/machine';
import { run } from '../support/registry';
import { folderNamed, zipNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

const serving = (expression: string) =>
  `require('node:http').createServer((request, response) => response.end(String(${expression}))).listen(3000);`;

async function answerOf(files: Files) {
  const server = await startServer();
  await server.deploy(folderNamed('app', files));
  return server.text('/app/');
}

describe.for([
  ['CommonJS', answering('app', 'hello')],
  [
    'an ES module',
    nodeApp(
      'app',
      `const { createServer } = await import('node:http');\ncreateServer((_, response) => response.end('hello')).listen(80);`,
      { type: 'module' },
    ),
  ],
] as const)('%s runs', ([, files]) => {
  const packed = () => {
    const folder = folderNamed('app', files);
    return path.join(folder, run('npm', ['pack', '--silent'], folder));
  };
  test.for([
    ['a folder', () => folderNamed('app', files)],
    ['a zip', () => zipNamed('app.zip', files)],
    ['a zip of its folder', () => zipNamed('app.zip', inFolder('app-main', files))],
    ['an npm pack tarball', packed],
  ] as const)('from %s', async ([, make]) => {
    const server = await startServer();
    await server.deploy(await make());
    expect(await server.text('/app/')).toBe('hello');
  });
});

describe('an app starts as it would under npm start', () => {
  test("with its start script's variables, options and arguments", async () => {
    const start = 'npm run build && cross-env MODE="a b" node -r ./first.js bin/www --flag';
    const facts =
      '[process.env.MODE, global.first, process.argv[2], require.main === module, typeof process.send]';
    const files = {
      ...answering('app', 'main', { scripts: { start } }),
      'first.js': 'global.first = 1',
      'bin/www': serving(facts),
    };
    expect(await answerOf(files)).toBe('a b,1,--flag,true,undefined');
  });

  test('in its own folder, with addresses where it looks for them', async () => {
    const facts =
      '[process.cwd() === __dirname, request.socket.remoteAddress, request.socket.server.address().port]';
    expect(await answerOf(nodeApp('app', serving(facts)))).toBe('true,127.0.0.1,3000');
  });

  test('through a tool of its own, when its main module does not listen', async () => {
    const files = {
      ...nodeApp('app', 'module.exports = "plugin"', {
        scripts: { start: 'runner server.js' },
        dependencies: { 'runner-cli': '^2' },
      }),
      'node_modules/runner-cli/package.json': JSON.stringify({ version: '2.1.0', bin: { runner: 'cli.js' } }),
      'node_modules/runner-cli/cli.js': serving("require(require('node:path').resolve(process.argv[2]))"),
    };
    expect(await answerOf(files)).toBe('plugin');
  });

  test('with a package.json saved as UTF-16', async () => {
    const files = answering('app', 'hello');
    expect(
      await answerOf({ ...files, 'package.json': Buffer.from(`\uFEFF${files['package.json']}`, 'utf16le') }),
    ).toBe('hello');
  });

  test('as a cluster', async () => {
    const script = `const cluster = require('node:cluster');\nif (cluster.isPrimary) { cluster.fork(); cluster.fork(); } else ${serving('cluster.isWorker')}`;
    expect(await answerOf(nodeApp('app', script))).toBe('true');
  });

  test('with a child of its own, which keeps its own channel', async () => {
    const script = `require('node:child_process').fork('child.js').on('message', (word) => { ${serving('word')} });`;
    expect(await answerOf({ ...nodeApp('app', script), 'child.js': 'process.send("from the child")' })).toBe(
      'from the child',
    );
  });

  test('although the port that it asks for is taken', async ({ onTestFinished }) => {
    const taken = await occupyPort();
    onTestFinished(() => void taken.release());
    expect(
      await answerOf(
        nodeApp('app', serving('1').replace('3000', `{ port: ${taken.port}, host: '127.0.0.1' }`)),
      ),
    ).toBe('1');
  });

  test('as a worker that serves nothing, whose output is logged and traced', async () => {
    const server = await startServer();
    const script =
      'console.log("\\x1b[32mworking\\x1b[0m"); console.error("tired"); setInterval(() => {}, 1000);';
    const worker = await server.deploy(
      folderNamed('worker', nodeApp('worker', script, { dmStudio: { web: false } })),
    );
    expect(worker).toMatchObject({ state: 'ACTIVE', contextPath: undefined, hostName: undefined });
    await server.server.stop();
    const trace = readFileSync(path.join(server.home, 'serviceability/trace/trace.log'), 'utf8');
    expect(trace).toMatch(/\] worker System\.out I working\n/);
    expect(trace).toMatch(/\] worker System\.err E tired\n/);
  });
});

describe('dependencies', () => {
  const greeter = (version: string) => ({
    'package.json': JSON.stringify({ name: 'greeter', version }),
    'index.js': `module.exports = '${version}'`,
  });

  test('that the app has are used as they are', async () => {
    const server = await startServer();
    const files = {
      ...nodeApp('app', serving("require('greeter')"), { dependencies: { greeter: '^1' } }),
      ...inFolder('node_modules/greeter', greeter('1.4.0')),
    };
    await server.deploy(folderNamed('app', files));
    expect([await server.text('/app/'), server.logged('SPDE3033I')]).toEqual(['1.4.0', []]);
  });

  test('that it lacks are installed into the work copy, without its development tools', async () => {
    const manifest = {
      dependencies: { greeter: 'file:greeter.tgz' },
      devDependencies: { linter: 'file:not-shipped.tgz' },
      scripts: { prepare: 'linter install-hooks' },
    };
    const script = serving("[require('greeter'), require('./package.json').scripts.prepare]");
    const folder = folderNamed('app', {
      ...nodeApp('app', script, manifest),
      'greeter.tgz': tarballOf(inFolder('package', greeter('2.0.0'))),
    });
    const server = await startServer();
    await server.deploy(folder);
    expect(await server.text('/app/')).toBe('2.0.0,linter install-hooks');
    expect(existsSync(path.join(folder, 'node_modules'))).toBe(false);
  });

  test("that npm can't install fail the deployment with npm's words", async () => {
    const server = await startServer();
    const problem = await server.refuse(
      folderNamed('app', answering('app', '', { dependencies: { greeter: 'file:absent.tgz' } })),
    );
    expect(problem).toMatchObject({ code: 'SPDE3034E', detail: expect.stringContaining('absent.tgz') });
  });
});

describe('an app that does not start', () => {
  test.for<[string, Files, string, string]>([
    ['throws', nodeApp('app', 'throw new TypeError("no config")'), 'SPDE3030E', 'TypeError: no config'],
    ['has a syntax error', nodeApp('app', 'const = 1'), 'SPDE3030E', 'SyntaxError'],
    [
      'rejects at the top of a module',
      nodeApp('app', 'await Promise.reject(new Error("no db"))', { type: 'module' }),
      'SPDE3030E',
      'no db',
    ],
    [
      'lacks a module',
      nodeApp('app', 'require("undeclared")'),
      'SPDE3030E',
      "Cannot find module 'undeclared'",
    ],
    ['exits', nodeApp('app', 'process.exit(3)'), 'SPDE3031E', 'exit code 3'],
    ['never listens and ends', nodeApp('app', ''), 'SPDE3031E', 'exit code 0'],
    [
      'is a worker that throws',
      nodeApp('app', 'throw new Error("no queue")', { dmStudio: { web: false } }),
      'SPDE3030E',
      'no queue',
    ],
    [
      'has not been built',
      answering('app', '', { scripts: { start: 'node dist/main.js' } }),
      'SPDE3006E',
      "'dist/main.js', which is not there",
    ],
    [
      'starts through a tool that it lacks',
      { 'package.json': '{"scripts":{"start":"vite"}}' },
      'SPDE3006E',
      "'vite'",
    ],
  ])('because it %s is refused with the cause', async ([, files, code, words]) => {
    const server = await startServer();
    expect(await server.refuse(folderNamed('app', files))).toMatchObject({
      code,
      text: expect.stringContaining(words),
    });
    expect([server.revisions(), await server.list()]).toEqual([[], []]);
  });

  test("is shown with its stack in the paths of the user's project", async () => {
    const files = { ...nodeApp('app', 'require("./lib/db")'), 'lib/db.js': '\nthrow new Error("no db")' };
    const { detail } = await (await startServer()).refuse(folderNamed('app', files));
    expect(detail).toContain(`(${path.join('lib', 'db.js')}:2:7)`);
    expect(detail).not.toMatch(/node:internal|revisions/);
  });

  test('in time is ended, even in an endless loop', async () => {
    const server = await startServer(deployerConfig({ deploymentTimeoutSeconds: 2 }));
    const problem = await server.refuse(
      folderNamed('app', nodeApp('app', 'console.log(process.pid); for (;;);')),
    );
    expect(problem).toMatchObject({
      code: 'SPDE0040E',
      detail: expect.stringMatching(/^\d+\n +at .*server\.js:1:\d+\)$/),
    });
    expect(isRunning(parseInt(problem.detail!))).toBe(false);
  });
});
