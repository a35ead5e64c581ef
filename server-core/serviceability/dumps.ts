import { readdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import pLimit from 'p-limit';
import { reasonOf } from '../api/failure';
import { detailOf, explain, type Message } from '../api/message';
import { ifPresent, makeFolder, removeTree } from '../support/files';
import { formatLogLine, type Log } from './log';

const KEPT_DUMPS = 20;
/** A crash loop must not push out the dumps of other failures. */
const REPEAT_MS = 60_000;
const LOG_LINES = 200;
const DUMP_NAME = /^\d{4}-\d\d-\d\dT\d\d-\d\d-\d\d-\d{3}Z-SP[A-Z]{2}\d{4}E$/;
/** Masking values such as `1` or `dev` would garble the text and hide nothing. */
const SHORTEST_SECRET = 6;

/** Keeps the evidence of a failure, in a folder of its own. */
export class Dumps {
  private readonly inTurn = pLimit(1);
  private readonly secrets = new Set<string>();
  private last?: { readonly words: string; readonly at: number };

  constructor(
    private readonly directory: string,
    private readonly log: Log,
  ) {}

  /** Applications print their variables, and a dump gets passed around. */
  hide(values: readonly string[]): void {
    for (const value of values) this.secrets.add(value);
  }

  /** Never fails; the log says where the dump is, or why there is none. */
  write(problem: Message): Promise<void> {
    const time = new Date().toISOString();
    const folder = path.join(this.directory, `${time.replace(/[:.]/g, '-')}-${problem.code}`);
    const { message, cause, remedy } = explain(problem);
    if (this.last?.words === message && performance.now() - this.last.at < REPEAT_MS) return this.idle();
    this.last = { words: message, at: performance.now() };
    const files = {
      'summary.txt': [time, `<${problem.code}> ${message}`, cause, remedy, '', detailOf(problem), ''].join(
        '\n',
      ),
      'log.txt': this.log.recent().slice(-LOG_LINES).map(formatLogLine).join(''),
    };
    const secrets = [...this.secrets];
    const logger = this.log.as('dump');
    return this.inTurn(async () => {
      try {
        await makeFolder(folder);
        for (const [name, text] of Object.entries(files))
          await writeFile(path.join(folder, name), masked(text, secrets));
        await removeDumps(this.directory, KEPT_DUMPS);
        logger.write('SPKE3002I', { folder });
      } catch (error) {
        logger.write('SPKE3001W', { file: folder }, { reason: reasonOf(error) });
      }
    });
  }

  idle(): Promise<void> {
    return this.inTurn(() => undefined);
  }
}

/** Removes only folders of our own naming, the oldest first. */
export async function removeDumps(directory: string, kept = 0): Promise<void> {
  const names = ((await ifPresent(readdir(directory))) ?? []).filter((name) => DUMP_NAME.test(name));
  for (const name of names.sort().reverse().slice(kept)) await removeTree(path.join(directory, name));
}

/** Line by line, since that is how output arrives; the longest first, since one may hold another. */
function masked(text: string, secrets: readonly string[]): string {
  return secrets
    .flatMap((secret) => secret.split(/\r?\n/))
    .filter((secret) => secret.length >= SHORTEST_SECRET)
    .sort((one, other) => other.length - one.length)
    .reduce((rest, secret) => rest.replaceAll(secret, '[hidden]'), text);
}
