/** Reads a bundle's capabilities: its identity, Export-Package and Provide-Capability. */
import { typedValue, type AttributeValue } from './attributes';
import { BUNDLE, HOST, IDENTITY, PACKAGE, type Capability } from './bundle';
import { listDirective, type Clause } from './clauses';
import type { ClauseContext } from './header-reader';
import { checkedName } from './names';
import { checkNamespace, isForResolving, packageVersionText } from './requirement-headers';
import { OsgiSyntaxError } from './syntax-error';
import { Version } from './version';

export interface Provider {
  readonly name: string;
  readonly version: Version;
}

export function readIdentity(
  clause: Clause,
  context: ClauseContext,
  { name, version }: Provider,
  isFragment: boolean,
): Capability[] {
  const own = attributesOf(clause, context);
  const mandatory = listDirective(clause, 'mandatory');
  const capability = (namespace: string): Capability => ({
    namespace,
    attributes: new Map(own).set(namespace, name).set('bundle-version', version),
    uses: [],
    mandatory,
  });
  const type = isFragment ? 'osgi.fragment' : 'osgi.bundle';
  const attributes = new Map(own).set(IDENTITY, name).set('version', version).set('type', type);
  const identity = { namespace: IDENTITY, attributes, uses: [], mandatory: [] };
  if (isFragment) return [identity];
  const takesFragments = clause.directives.get('fragment-attachment') !== 'never';
  return [identity, capability(BUNDLE), ...(takesFragments ? [capability(HOST)] : [])];
}

export function readExports(clause: Clause, context: ClauseContext, provider: Provider): Capability[] {
  const shared = attributesOf(clause, context);
  const implied = ['bundle-symbolic-name', 'bundle-version'].find((name) => shared.has(name));
  if (implied) throw new OsgiSyntaxError(`An export may not set '${implied}', which is always its bundle's.`);
  const version = packageVersionText(clause)?.trim();
  shared.delete('specification-version');
  shared.set('version', version ? context.readVersion(version) : Version.ZERO);
  shared.set('bundle-symbolic-name', provider.name).set('bundle-version', provider.version);
  const [uses, mandatory] = [listDirective(clause, 'uses'), listDirective(clause, 'mandatory')];
  return clause.names.map((name) => {
    if (name.startsWith('java.')) throw new OsgiSyntaxError(`Only the JVM may export '${name}'.`);
    const attributes = new Map(shared).set(PACKAGE, checkedName(name, 'package'));
    return { namespace: PACKAGE, attributes, uses, mandatory };
  });
}

export function readProvided(clause: Clause, context: ClauseContext): Capability[] {
  const namespaces = clause.names.map(checkNamespace);
  const attributes = attributesOf(clause, context);
  if (!isForResolving(clause)) return [];
  const uses = listDirective(clause, 'uses');
  return namespaces.map((namespace) => ({ namespace, attributes, uses, mandatory: [] }));
}

function attributesOf({ attributes }: Clause, { readVersion }: ClauseContext): Map<string, AttributeValue> {
  const values = new Map<string, AttributeValue>();
  for (const [name, { text, escaped, type }] of attributes)
    values.set(name, type ? typedValue(type, escaped, readVersion) : text);
  return values;
}
