/** Reads a repository for the commands that run without a server. */
import { reasonOf } from '../api/failure';
import { severityOf } from '../api/log-codes/catalogue';
import { message, type Message } from '../api/message';
import { configSchemas, type Config } from '../config/schemas';
import type { Bundle } from '../osgi/bundle';
import { ASSUMED_PLATFORM, EXTRA_CAPABILITIES, EXTRA_PACKAGES, withExtras } from '../osgi/system-bundle';
import { chainOf } from '../repository/chain';
import { Repository, type RepositoryOptions } from '../repository/repository';
import type { RepositorySnapshot } from '../repository/snapshot';
import { readSettings, type StartOptions } from './settings';

export interface OfflineRepository {
  readonly snapshot: RepositorySnapshot;
  readonly limits: Config['deployer']['deployer']['limits'];
  /** Set if the home's framework properties add to the system bundle. */
  readonly system?: Bundle;
}

type Report = (warning: Message) => void;

export const DEFAULT_LIMITS = configSchemas.deployer.parse({}).deployer.limits;

export async function repositoryOfHome(options: StartOptions, report: Report): Promise<OfflineRepository> {
  const { home, config, messages } = await readSettings(options);
  messages.filter(({ code }) => severityOf(code) === 'error').forEach(report);
  const { limits } = config.deployer.deployer;
  return {
    snapshot: await readSnapshot(config.repository, home, { limits, report, hasExt: true }),
    limits,
    system: systemBundleOf(config.osgi, report),
  };
}

function systemBundleOf({ frameworkProperties }: Config['osgi'], report: Report): Bundle | undefined {
  if (![EXTRA_PACKAGES, EXTRA_CAPABILITIES].some((key) => key in frameworkProperties)) return undefined;
  try {
    return withExtras(ASSUMED_PLATFORM, frameworkProperties);
  } catch (error) {
    const reason = reasonOf(error).replace(/^Line 1 /, '');
    const remedy =
      "Correct that entry of 'frameworkProperties', which has the syntax of a manifest's header.";
    report(message('SPCO3003E', { file: 'osgi.config' }, { reason, remedy }));
    return undefined;
  }
}

/** Only the patterns are searched, and not `ext`. A relative pattern starts at the current folder. */
export async function repositoryOfPatterns(
  patterns: readonly string[],
  report: Report,
): Promise<OfflineRepository> {
  const repositories = Object.fromEntries(
    patterns.map((searchPattern) => [searchPattern, { type: 'external', searchPattern }]),
  );
  const snapshot = await readSnapshot({ repositories, repositoryChain: [...patterns] }, process.cwd(), {
    limits: DEFAULT_LIMITS,
    report,
    hasExt: false,
  });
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
