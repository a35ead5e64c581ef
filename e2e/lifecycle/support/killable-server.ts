/** A whole server that SIGKILLs itself at a chosen step. A step is a stage of the pipeline, or a call that changes the disk. */
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import type { Outcome } from '../../../server-core/api/failure';
import { Pipeline } from '../../../server-core/deployer/pipeline/pipeline';
import { Server } from '../../../server-core/kernel/server';
import { Log } from '../../../server-core/serviceability/log';
import { installationAt } from '../../../server-core/support/installation';

export interface Order {
  method: string;
  params: object;
  /** Dies just before this step. */
  dieAt?: string;
}

export interface Reply {
  outcome: Outcome<unknown>;
  /** Such as `copy/mkdir#2`, the second mkdir in the stage `copy`. */
  steps: string[];
}

const CHANGES = [
  'mkdir',
  'copyFile',
  'link',
  'utimes',
  'writeFile',
  'createWriteStream',
  'write',
  'fsync',
  'rename',
  'rm',
];
/** The log also makes these calls, at any time, so they count only in a revision. */
const SYNCHRONOUS_CHANGES = ['mkdirSync', 'writeFileSync'];

const [home, projectRoot] = process.argv.slice(2) as [string, string];
let current: { order: Order; stage: string; steps: string[] } | undefined;

function step(name: string) {
  if (!current) return;
  const kind = `${current.stage}/${name}#`;
  const label = kind + (current.steps.filter((each) => each.startsWith(kind)).length + 1);
  if (label === current.order.dieAt) process.kill(process.pid, 'SIGKILL');
  current.steps.push(label);
}

for (const files of [fs, fs.promises] as unknown as Record<string, (...args: unknown[]) => unknown>[]) {
  for (const name of [...CHANGES, ...SYNCHRONOUS_CHANGES]) {
    const original = files[name];
    if (!original) continue;
    files[name] = new Proxy(original, {
      apply(target, self, args) {
        if (CHANGES.includes(name) || String(args[0]).includes('revisions')) step(name);
        return Reflect.apply(target, self, args);
      },
    });
  }
}
syncBuiltinESMExports();

const { enter } = Pipeline.prototype;
Pipeline.prototype.enter = function (stage) {
  if (current) current.stage = stage;
  step('enter');
  enter.call(this, stage);
};

const log = new Log();
log.on('entry', ({ code, text }) => console.log(code ? `<${code}> ${text}` : text));
const server = await Server.start({ home }, installationAt(projectRoot), log);
await server.open();
const api = server.api('cli');

process.on('message', async (order: Order) => {
  const { steps } = (current = { order, stage: order.method, steps: [] });
  const outcome = await api.call(order.method, order.params);
  step('answer');
  current = undefined;
  process.send!({ outcome, steps } satisfies Reply);
});
process.on('disconnect', () => server.stop(true));
process.send!(server.info.connectors[0]!.port);
