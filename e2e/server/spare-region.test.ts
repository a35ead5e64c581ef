import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { answering, nodeApp } from '../support/apps';
import { makeHome } from '../support/home';
import { ask } from '../support/http';
import { isRunning } from '../support/machine';
import { folderNamed, scratch } from '../support/scratch';
import { spawnServer } from '../support/spawned-server';

const FACTS = `{
  pid: process.pid,
  script: path.relative(process.cwd(), process.argv[1]),
  args: process.argv.slice(2),
  execArgv: process.execArgv,
  main: process.mainModule && path.basename(process.mainModule.filename),
  env: Object.keys(process.env).sort(),
  values: [process.env.npm_package_name, process.env.NODE_ENV, process.env.PWD === process.cwd(), new Date(0).getHours()],
  hooks: [typeof process.send, process.listenerCount('message'), typeof globalThis.dmStudio],
  isStackClean: !new Error().stack.includes('dist'),
}`;
const telling = (imports: string) =>
  `${imports}; const facts = ${FACTS}; http.createServer((_, response) => response.end(JSON.stringify(facts))).listen(3000);`;
const commonJs = telling("const [http, path] = [require('http'), require('path')]");
const withStart = (start: string, script = commonJs, more = {}) =>
  nodeApp('app', script, { scripts: { start }, ...more });

async function serverWithSpare() {
  const server = await spawnServer(makeHome(scratch()));
  const tasks = `/proc/${server.child.pid}/task`;
  const children = () =>
    readdirSync(tasks)
      .flatMap((task) => readFileSync(path.join(tasks, task, 'children'), 'utf8').match(/\d+/g) ?? [])
      .map(Number);
  await expect.poll(children).toHaveLength(1);
  const factsOf = async (folder: string, ...options: string[]) => {
    expect((await server.cli('deploy', folder, ...options)).status).toBe(0);
    const { pid, ...facts } = (await ask(server.port, '/app/')).json();
    return { pid, facts };
  };
  return { ...server, children, factsOf, spare: children()[0]! };
}

describe.runIf(process.platform === 'linux')('the spare region', () => {
  test.for([
    ['CommonJS', withStart('NODE_ENV=production node server.js --loud 2')],
    [
      'an ES module',
      withStart('node server.js', telling("import http from 'http'; import path from 'path'"), {
        type: 'module',
      }),
    ],
  ] as const)('becomes an app in %s, which sees what it would in a new process', async ([, files]) => {
    const server = await serverWithSpare();
    const app = folderNamed('app', files);
    const warm = await server.factsOf(app);
    // A memory limit needs a new process, and shows in Node's options.
    const cold = await server.factsOf(app, '--memory', '512M');
    expect([warm.pid === server.spare, warm.facts.isStackClean]).toEqual([true, true]);
    expect(warm.facts).toEqual({ ...cold.facts, execArgv: cold.facts.execArgv.slice(1) });
  });

  test('is left alone by an app with an option or a variable that Node reads as it starts', async () => {
    const server = await serverWithSpare();
    const zoned = await server.factsOf(folderNamed('app', withStart('TZ=Asia/Tokyo node server.js')));
    const optioned = await server.factsOf(
      folderNamed('app', withStart('node --no-warnings server.js')),
      '--replace',
    );
    expect([zoned.facts.values.at(-1), optioned.facts.execArgv.at(-1)]).toEqual([9, '--no-warnings']);
    expect([zoned.pid, optioned.pid]).not.toContain(server.spare);
  });

  test('reports an app that throws, or ends without listening, and is then replaced', async () => {
    const server = await serverWithSpare();
    for (const [script, words] of [
      ['throw new Error("no tea")', /SPDE3030E.*no tea/s],
      ['console.log("done")', /SPDE3031E.*exit code 0/s],
    ] as const) {
      await expect.poll(server.children).toHaveLength(1);
      const [spare] = server.children();
      expect((await server.cli('deploy', folderNamed('app', nodeApp('app', script)))).stderr).toMatch(words);
      expect(isRunning(spare!)).toBe(false);
    }
  });

  test('that has been killed is done without', async () => {
    const server = await serverWithSpare();
    process.kill(server.spare, 'SIGKILL');
    await expect.poll(server.children).toEqual([]);
    expect((await server.cli('deploy', folderNamed('app', answering('app', 'tea')))).status).toBe(0);
  });

  test.for(['SIGTERM', 'SIGKILL'] as const)('ends with a server that gets %s', async (signal) => {
    const server = await serverWithSpare();
    server.child.kill(signal);
    await expect.poll(() => isRunning(server.spare)).toBe(false);
  });
});
