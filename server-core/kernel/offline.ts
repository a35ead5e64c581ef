/** Reads a repository for the commands that run without a server. */
import { severityOf } from '../api/log-codes/catalogue';
import { message, type Message } from '../api/message';
import { configSchemas, type Config } from '../config/schemas';
import { chainOf } from '../repository/chain';
import { Repository, type RepositoryOptions } from '../repository/repository';
import type { RepositorySnapshot } from '../repository/snapshot';
import { readSettings, type StartOptions } from './settings';

export interface OfflineRepository {
  readonly snapshot: RepositorySnapshot;
  readonly limits: Config['deployer']['deployer']['limits'];
}

type Report = (warning: Message) => void;

export const DEFAULT_LIMITS = configSchemas.deployer.parse({}).deployer.limits;

export async function repositoryOfHome(options: StartOptions, report: Report): Promise<OfflineRepository> {
  const { home, config, messages } = await readSettings(options);
  messages.filter(({ code }) => severityOf(code) === 'error').forEach(report);
  const { limits } = config.deployer.deployer;
  return { snapshot: await readSnapshot(config.repository, home, { limits, report, hasExt: true }), limits };
}

/** Only the patterns are searched, and not `ext`. A relative pattern starts at the current folder. */
export async function repositoryOfPatterns(
  patterns: readonly string[],
  report: Report,
): Promise<OfflineRepository> {
  const repositories = Object.fromEntries(
    patterns.map((searchPattern) => [searchPattern, { type: 'external', searchPattern }]),
  );
  const snapshot = await readSnapshot(
    { repositories, repositoryChain: [...patterns] },
    process.cwd(),
    { limits: DEFAULT_LIMITS, report, hasExt: false },
  );
  if (snapshot.entries.length === 0) report(message('SPOP3002W', { patterns: patterns.join("', '") }));
  return { snapshot, limits: DEFAULT_LIMITS };
}

function readSnapshot(
  settings: Config['repository'],
  base: string,
  options: Omit<RepositoryOptions, 'chain'>,
): Promise<RepositorySnapshot> {
  const { chain, warnings } = chainOf(settings, base);
  warnings.forEach(options.report);
  return new Repository({ chain, ...options }).current();
}
