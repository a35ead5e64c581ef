/** Reads a bundle's requirements: imports, bundles, a host, capabilities and an execution environment. */
import { BUNDLE, EXECUTION_ENVIRONMENT, HOST, PACKAGE, type BulkImport, type Requirement } from './bundle';
import type { Clause } from './clauses';
import { conjunctsOf, parseFilter, type Filter } from './filter';
import type { ClauseContext } from './header-reader';
import { checkedName } from './names';
import { OsgiSyntaxError } from './syntax-error';
import { VersionRange } from './version-range';

const DIRECTIVES = ['resolution', 'visibility', 'import-scope'];

export function readImports(clause: Clause, context: ClauseContext): Requirement[] {
  const attributes = matchingAttributesOf(clause, context);
  const version = packageVersionText(clause);
  attributes.delete('specification-version');
  if (version !== undefined) attributes.set('version', VersionRange.parse(version, context.readVersion));
  const shared = { namespace: PACKAGE, attributes, route: context.header, ...flagsOf(clause, context) };
  return clause.names.map((name) => ({ name: checkedName(name, 'package'), ...shared }));
}

export function readRequiredBundles(clause: Clause, context: ClauseContext): Requirement[] {
  const isReexported = clause.directives.get('visibility') === 'reexport';
  return readBundleReferences(BUNDLE, clause, context).map((requirement) => ({
    ...requirement,
    isReexported,
  }));
}

export function readHost(clause: Clause, context: ClauseContext): Requirement[] {
  return readBundleReferences(HOST, clause, context);
}

export function readRequired(clause: Clause, context: ClauseContext): Requirement[] {
  const namespaces = clause.names.map(checkNamespace);
  const written = clause.directives.get('filter');
  const filter = written === undefined ? undefined : parseFilter(written);
  if (!isForResolving(clause)) return [];
  const isMultiple = clause.directives.get('cardinality') === 'multiple';
  const { isOptional } = flagsOf(clause, context);
  return namespaces.map((namespace) => ({
    ...filtering(namespace, filter, context.header),
    isOptional,
    isMultiple,
  }));
}

/** Bundle-RequiredExecutionEnvironment lists alternatives, like `JavaSE-17` or `CDC-1.0/Foundation-1.0`. */
export function environmentRequirement(alternatives: readonly string[]): Requirement[] {
  const operands = alternatives.map((alternative): Filter => {
    const parts = alternative.split('/').map((part) => /^(.*?)(?:-(\d+(?:\.\d+)*))?$/s.exec(part) ?? []);
    const [version, ...otherVersions] = new Set(parts.flatMap(([, , each]) => each ?? []));
    const name = otherVersions.length > 0 ? alternative : parts.map(([, each]) => each).join('/');
    const isNamed: Filter = {
      operator: '=',
      attribute: EXECUTION_ENVIRONMENT,
      text: name.replace(/^J2SE$/, 'JavaSE'),
    };
    if (version === undefined || otherVersions.length > 0) return isNamed;
    return { operator: '&', operands: [isNamed, { operator: '=', attribute: 'version', text: version }] };
  });
  const filter: Filter | undefined = operands.length > 1 ? { operator: '|', operands } : operands[0];
  return filter ? [filtering(EXECUTION_ENVIRONMENT, filter, 'Bundle-RequiredExecutionEnvironment')] : [];
}

export function readBulkImports(clause: Clause, context: ClauseContext): BulkImport[] {
  const written = clause.attributes.get('version') ?? clause.attributes.get('bundle-version');
  const range = VersionRange.parse(written?.text ?? '', context.readVersion);
  const kind = context.header === 'Import-Library' ? 'library' : 'bundle';
  return clause.names.map((name) => ({ name: checkedName(name, kind), range, ...flagsOf(clause, context) }));
}

export function packageVersionText({ attributes }: Clause): string | undefined {
  const [current, legacy] = [attributes.get('version')?.text, attributes.get('specification-version')?.text];
  if (current !== undefined && legacy !== undefined && current.trim() !== legacy.trim())
    throw new OsgiSyntaxError("'version' and 'specification-version' differ; keep only 'version'.");
  return current ?? legacy;
}

export function checkNamespace(namespace: string): string {
  if (namespace.startsWith('osgi.wiring.'))
    throw new OsgiSyntaxError(
      `'${namespace}' has headers of its own, such as Import-Package, and may not be used here.`,
    );
  return checkedName(namespace, 'namespace');
}

/** False for a clause such as `effective:=active`, which is only a note for tools. */
export function isForResolving({ directives }: Clause): boolean {
  return (directives.get('effective') ?? 'resolve') === 'resolve';
}

function readBundleReferences(namespace: string, clause: Clause, context: ClauseContext): Requirement[] {
  const attributes = matchingAttributesOf(clause, context);
  const { isOptional } = flagsOf(clause, context);
  // Equinox ignores `version` here too, and published bundles rely on that.
  if (attributes.delete('version')) context.warn("'version' has no effect here; write 'bundle-version'.");
  const shared = { namespace, attributes, isOptional, route: context.header };
  return clause.names.map((name) => ({ name: checkedName(name, 'bundle'), ...shared }));
}

function filtering(namespace: string, filter: Filter | undefined, route: string): Requirement {
  const [name] = (filter ? conjunctsOf(filter) : []).flatMap((each) =>
    each.operator === '=' && each.attribute === namespace ? [each.text] : [],
  );
  return { namespace, name, attributes: new Map(), filter, isOptional: false, route };
}

function matchingAttributesOf(
  clause: Clause,
  { readVersion }: ClauseContext,
): Map<string, string | VersionRange> {
  const attributes = new Map<string, string | VersionRange>();
  for (const [name, { text }] of clause.attributes)
    attributes.set(name, name === 'bundle-version' ? VersionRange.parse(text, readVersion) : text);
  return attributes;
}

function flagsOf(
  { attributes, directives }: Clause,
  { warn }: ClauseContext,
): Pick<BulkImport, 'isOptional' | 'isPromoted'> {
  const mistaken = DIRECTIVES.find((name) => attributes.has(name));
  if (mistaken) warn(`'${mistaken}=' is an attribute to match; the directive is written '${mistaken}:='.`);
  const resolution = directives.get('resolution') ?? 'mandatory';
  if (!['mandatory', 'optional'].includes(resolution))
    warn(`'resolution:=${resolution}' is taken as mandatory.`);
  return {
    isOptional: resolution === 'optional',
    isPromoted: directives.get('import-scope') === 'application',
  };
}
