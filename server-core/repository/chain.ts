import os from 'node:os';
import { message, type Message } from '../api/message';
import { parseSearchPattern, UnsetProperty, type SearchPattern } from './search-pattern';

export interface ChainLink {
  readonly name: string;
  readonly pattern: SearchPattern;
}

interface RepositorySettings {
  readonly type: string;
  readonly searchPattern?: string;
  readonly watchDirectory?: string;
}

export interface ChainSettings {
  readonly repositories: Readonly<Record<string, RepositorySettings>>;
  readonly repositoryChain?: readonly string[];
}

/** An entry that can't be used is skipped with a warning. A relative pattern starts at `base`. */
export function chainOf(
  { repositories, repositoryChain }: ChainSettings,
  base: string,
): { chain: ChainLink[]; warnings: Message[] } {
  const chain: ChainLink[] = [];
  const warnings: Message[] = [];
  for (const name of new Set(repositoryChain ?? Object.keys(repositories))) {
    const found = patternOf(Object.hasOwn(repositories, name) ? repositories[name] : undefined, base);
    if (typeof found === 'string')
      warnings.push(message('SPOP3000W', { repository: name }, { reason: found }));
    else if ('lacks' in found)
      warnings.push(message('SPCO0003E', { path: `repositories.${name}`, key: found.lacks }));
    else chain.push({ name, pattern: found });
  }
  return { chain, warnings };
}

/** Returns the search pattern or, if there is none, the reason or the missing key. */
function patternOf(
  settings: RepositorySettings | undefined,
  base: string,
): SearchPattern | string | { lacks: string } {
  if (!settings) return "It is in 'repositoryChain' but not in 'repositories'.";
  const { type } = settings;
  if (type !== 'external' && type !== 'watched') return `The type '${type}' is not supported.`;
  const key = type === 'watched' ? 'watchDirectory' : 'searchPattern';
  const written = settings[key];
  if (written === undefined) return { lacks: key };
  try {
    return parseSearchPattern(written, base, (name) => propertyOf(name, base));
  } catch (error) {
    if (error instanceof UnsetProperty) return error.message;
    throw error;
  }
}

/** Stands in for Java's system properties: `-D` in JAVA_OPTS, a few that Java sets, then the environment. */
function propertyOf(name: string, home: string): string | undefined {
  const options = [...(process.env.JAVA_OPTS ?? '').matchAll(/(?:^|\s)-D([^\s=]+)=(?:"([^"]*)"|(\S*))/g)];
  const option = options.findLast(([, key]) => key === name);
  const builtIn = new Map([
    ['user.home', os.homedir()],
    ['user.dir', process.cwd()],
    ['java.io.tmpdir', os.tmpdir()],
    ['com.springsource.server.home', home],
  ]);
  return (
    option?.[2] ??
    option?.[3] ??
    builtIn.get(name) ??
    (Object.hasOwn(process.env, name) ? process.env[name] : undefined)
  );
}
