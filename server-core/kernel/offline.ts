/** What the commands that need no server take from a home. */
import { severityOf } from '../api/log-codes/catalogue';
import { message, type Message } from '../api/message';
import { configSchemas, type Config } from '../config/schemas';
import { chainOf } from '../repository/chain';
import { Repository } from '../repository/repository';
import type { Shelf } from '../repository/shelf';
import { readSettings, type StartOptions } from './settings';

export interface Stock {
  readonly shelf: Shelf;
  readonly limits: Config['deployer']['deployer']['limits'];
}

type Report = (warning: Message) => void;

export const DEFAULT_LIMITS = configSchemas.deployer.parse({}).deployer.limits;

export async function stockOfHome(options: StartOptions, report: Report): Promise<Stock> {
  const { home, config, messages } = await readSettings(options);
  messages.filter(({ code }) => severityOf(code) === 'error').forEach(report);
  const { limits } = config.deployer.deployer;
  return { shelf: await readShelf(config.repository, home, limits, report), limits };
}

/** A relative pattern starts at the current folder. */
export async function stockOfPatterns(patterns: readonly string[], report: Report): Promise<Stock> {
  const repositories = Object.fromEntries(
    patterns.map((searchPattern) => [searchPattern, { type: 'external', searchPattern }]),
  );
  const shelf = await readShelf(
    { repositories, repositoryChain: [...patterns] },
    process.cwd(),
    DEFAULT_LIMITS,
    report,
  );
  if (shelf.entries.length === 0) report(message('SPOP3002W', { patterns: patterns.join("', '") }));
  return { shelf, limits: DEFAULT_LIMITS };
}

function readShelf(
  settings: Config['repository'],
  base: string,
  limits: Stock['limits'],
  report: Report,
): Promise<Shelf> {
  const { chain, warnings } = chainOf(settings, base);
  warnings.forEach(report);
  return new Repository({ chain, limits, report }).current();
}
