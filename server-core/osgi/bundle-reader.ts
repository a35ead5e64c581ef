import type { Bundle, Library, Requirement, Runtime } from './bundle';
import { readExports, readIdentity, readProvided } from './capability-headers';
import type { Clause } from './clauses';
import type { ClauseContext, HeaderReader } from './header-reader';
import { ManifestError } from './manifest';
import { checkedName } from './names';
import {
  environmentRequirement,
  readBulkImports,
  readHost,
  readImports,
  readRequired,
  readRequiredBundles,
} from './requirement-headers';
import { OsgiSyntaxError } from './syntax-error';

/** Reads by the rules of manifest version 2, whatever the bundle declares, as dm Server upgrades it. */
export function readBundle(headers: HeaderReader, origin: string, runtime: Runtime): Bundle {
  const version = headers.version('Bundle-Version');
  const [host] = readOne(headers, 'Fragment-Host', readHost);
  const [identity] = readOne(headers, 'Bundle-SymbolicName', (clause, context) =>
    clause.names.map((name) => ({
      name: checkedName(name, 'bundle'),
      isSingleton:
        (clause.directives.get('singleton') ?? clause.attributes.get('singleton')?.text) === 'true',
      capabilities: readIdentity(clause, context, { name, version }, host !== undefined),
    })),
  );
  if (!identity) throw new ManifestError(1, 'and those after it give no Bundle-SymbolicName.');
  const { name, isSingleton } = identity;
  return {
    name,
    version,
    runtime,
    origin,
    isSingleton,
    host,
    activator: host ? undefined : headers.manifest.get('Bundle-Activator'),
    capabilities: [
      ...identity.capabilities,
      ...headers.clauses('Export-Package', (clause, context) =>
        readExports(clause, context, { name, version }),
      ),
      ...headers.clauses('Provide-Capability', readProvided),
    ],
    requirements: [
      ...readDistinctImports(headers),
      ...headers.clauses('Require-Bundle', readRequiredBundles),
      ...headers.clauses('Require-Capability', readRequired),
      ...environmentRequirement(
        headers.clauses('Bundle-RequiredExecutionEnvironment', ({ names }) => [...names]),
      ),
    ],
    bundleImports: headers.clauses('Import-Bundle', (clause, context) => {
      if (clause.names.includes(name)) throw new OsgiSyntaxError(`'${name}' may not import itself.`);
      return readBulkImports(clause, context);
    }),
    libraryImports: headers.clauses('Import-Library', readBulkImports),
  };
}

export function readLibrary(headers: HeaderReader): Library {
  const [name] = readOne(headers, 'Library-SymbolicName', ({ names }) =>
    names.map((each) => checkedName(each, 'library')),
  );
  const members = headers.clauses('Import-Bundle', readBulkImports);
  if (name === undefined) throw new ManifestError(1, 'and those after it give no Library-SymbolicName.');
  if (members.length === 0) throw new ManifestError(1, 'and those after it give no Import-Bundle.');
  return { name, version: headers.version('Library-Version'), members };
}

function readOne<Item>(
  headers: HeaderReader,
  header: string,
  read: (clause: Clause, context: ClauseContext) => Item[],
): Item[] {
  let count = 0;
  return headers.clauses(header, (clause, context) => {
    count += clause.names.length;
    if (count > 1) throw new OsgiSyntaxError('It takes one name only.');
    return read(clause, context);
  });
}

/** Only manifest version 2 forbids a repeat. In an older manifest the first import counts. */
function readDistinctImports(headers: HeaderReader): Requirement[] {
  const mayRepeat = Number(headers.manifest.unquoted('Bundle-ManifestVersion') ?? 1) < 2;
  const seen = new Set<string>();
  return headers.clauses('Import-Package', (clause, context) => {
    const names = clause.names.filter((name) => {
      if (!seen.has(name)) return seen.add(name);
      if (!mayRepeat) throw new OsgiSyntaxError(`'${name}' is imported twice; keep one.`);
      context.warn(`'${name}' is imported twice, and the first counts.`);
      return false;
    });
    return readImports({ ...clause, names }, context);
  });
}
