import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { build } from 'vite';
import { expect, onTestFinished } from 'vitest';
import type { ApplicationInfo } from '../../../server-core/api/application';
import { valueOf } from '../../../server-core/api/failure';
import { nodeApp } from '../../support/apps';
import { activating, exporting, parFiles } from '../../support/bundles';
import { makeTemporaryFolder, projectRoot, writeFiles, zipOf, type Files } from '../../support/files';
import { makeHome } from '../../support/home';
import { ask } from '../../support/http';
import { isRunning } from '../../support/machine';
import { scratch } from '../../support/scratch';
import type { Order, Reply } from './killable-server';

const PARTS = ['a', 'b', 'c', 'd'];

let program: string;

/** For `beforeAll`, which calls the result to clean up. */
export async function buildKillableServer() {
  const outDir = makeTemporaryFolder();
  await build({
    configFile: false,
    logLevel: 'error',
    ssr: { noExternal: true },
    build: {
      ssr: path.join(import.meta.dirname, 'killable-server.ts'),
      outDir,
      rolldownOptions: { output: { entryFileNames: 'server.mjs', chunkFileNames: '[name].mjs' } },
    },
  });
  program = path.join(outDir, 'server.mjs');
  return () => rmSync(outDir, { recursive: true });
}

export async function startKillableServer(home: string) {
  const child = fork(program, [home, projectRoot], {
    stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
    execArgv: [],
  });
  let printed = '';
  child.stdout!.on('data', (chunk) => (printed += chunk));
  const closed = once(child, 'close');
  const next = () =>
    Promise.race([once(child, 'message').then(([reply]) => reply), closed.then(() => undefined)]);
  onTestFinished(async () => {
    if (child.connected) child.disconnect();
    if (child.exitCode === null && child.signalCode === null) await once(child, 'exit');
  });
  const port: number = await next();
  return {
    port,
    printed: () => printed,
    /** Gives nothing if the server died before it answered. */
    order: (order: Order): Promise<Reply | undefined> => (child.send(order), next()),
    kill: () => (child.kill('SIGKILL'), closed),
  };
}

/** Each file holds the edition, and the app answers with them all, so a part that is lost or stale shows. */
const partsOf = (edition: number) =>
  Object.fromEntries(PARTS.map((part) => [`parts/${part}`, String(edition)]));
const answerWith = (extra: string, pidFile: string) => `
  require('node:fs').appendFileSync(${JSON.stringify(pidFile)}, process.pid + '\\n');
  const read = (part) => require('node:fs').readFileSync(__dirname + '/parts/' + part, 'utf8');
  const handler = (request, response) => response.end(${JSON.stringify(PARTS)}.map(read).join() + ${extra});`;

export const kinds = {
  'a Node app in a folder': async (parent: string, edition: number, pidFile: string) =>
    writeFiles(path.join(parent, 'shop'), {
      ...nodeApp(
        'shop',
        `${answerWith("'!'", pidFile)} require('node:http').createServer(handler).listen(3000);`,
      ),
      ...partsOf(edition),
    }),
  'a PAR that draws on the repository': async (parent: string, edition: number, pidFile: string) => {
    const headers = { 'Web-ContextPath': '/shop', 'Import-Package': 'mark' };
    const web: Files = {
      ...activating('web', `${answerWith("require('mark')", pidFile)} context.serve(handler);`, headers),
      ...partsOf(edition),
    };
    return path.join(writeFiles(parent, { 'shop.par': await zipOf(parFiles('shop', web)) }), 'shop.par');
  },
};

/** The journal's rename is the one moment at which a change takes effect. */
export const commitIndexIn = (steps: string[]) =>
  steps.findIndex((step) => /^(switch|undeploy)\/rename/.test(step));

/** Gives a function that makes the change, has the server killed at a step or else after its answer, and checks the recovery. */
export async function prepareKills(kind: keyof typeof kinds, change: 'deploy' | 'redeploy' | 'undeploy') {
  const [parent, pidFile] = [scratch(), path.join(scratch(), 'pids')];
  const home = makeHome(scratch(), {
    'repository/bundles/usr/mark.jar': await zipOf(exporting('mark', 'mark', "module.exports = '!';")),
  });
  const stored = (folder: string) => readdirSync(path.join(home, 'work/deployer', folder));
  let server = await startKillableServer(home);
  const call = async (method: string, params: object) =>
    valueOf((await server.order({ method, params }))!.outcome);
  await call('deploy', { path: writeFiles(path.join(parent, 'bystander'), { 'index.html': 'here' }) });

  /** The edition that is deployed, once all that can be seen agrees on it. */
  async function findEdition() {
    const applications = (await call('listApplications', {})) as ApplicationInfo[];
    const { status, text } = await ask(server.port, '/shop/');
    const edition = status === 404 ? undefined : parseInt(text);
    expect(applications.map(({ name, state }) => `${name} ${state}`)).toEqual(
      edition ? ['bystander ACTIVE', 'shop ACTIVE'] : ['bystander ACTIVE'],
    );
    if (edition) expect(text).toBe(`${PARTS.map(() => edition).join()}!`);
    expect((await ask(server.port, '/bystander/')).text).toBe('here');
    expect(server.printed()).not.toMatch(/<SP\w+[EW]>/);

    const revisions = applications.flatMap((each) => each.revisions);
    const pars = revisions.filter(({ type }) => type === 'par').length;
    expect(stored('').sort()).toEqual(['bundles', 'journal.json', 'journal.json.reserve', 'revisions']);
    expect([stored('revisions').length, stored('bundles').length]).toEqual([
      revisions.length,
      pars && pars + 1,
    ]);
    return edition;
  }

  let editions = 0;
  const deployOrder = async (): Promise<Order> => ({
    method: 'deploy',
    params: { path: await kinds[kind](parent, ++editions, pidFile) },
  });
  /** Every attempt starts from the same state, and so takes the same steps. */
  async function attempt(dieAt?: string) {
    if (await findEdition()) await call('undeploy', { name: 'shop' });
    if (change !== 'deploy') valueOf((await server.order(await deployOrder()))!.outcome);
    const before = change === 'deploy' ? undefined : editions;
    const order = change === 'undeploy' ? { method: change, params: { name: 'shop' } } : await deployOrder();
    const after = change === 'undeploy' ? undefined : editions;
    const reply = await server.order({ ...order, dieAt });
    await server.kill();
    const regions = readFileSync(pidFile, { encoding: 'utf8', flag: 'a+' }).split('\n').filter(Boolean);
    await expect.poll(() => regions.map(Number).filter(isRunning)).toEqual([]);
    rmSync(pidFile);

    server = await startKillableServer(home);
    const found = await findEdition();
    expect([before, after], `after a kill at ${dieAt}`).toContain(found);
    return { reply, isDone: found === after };
  }

  return attempt;
}
