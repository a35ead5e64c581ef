import { reasonOf } from '../../api/failure';
import type { MBeanInfo, OperationInfo } from '../../api/mbeans';
import type { ObjectName } from '../../api/object-name';
import { parseName, type MBeanServer } from '../mbeans/mbean-server';
import { limited, valueAt } from './inner-values';
import type { Options } from './requests';

/** Clients build their forms from Java's names for types. */
const javaTypes: Record<OperationInfo['returns'], string> = {
  string: 'java.lang.String',
  boolean: 'boolean',
  integer: 'long',
  number: 'double',
  list: 'java.util.List',
  object: 'java.util.Map',
  any: 'java.lang.Object',
  void: 'void',
};

/** The tree of domains, beans and their members, or the part of it at `path`. */
export async function listBeans(
  server: MBeanServer,
  path: readonly string[],
  options: Options,
): Promise<unknown> {
  const [domain = '*', keys = '*', ...rest] = path;
  const wanted = parseName(`${domain}:${keys}`);
  const names = server.search(wanted.toString());
  const isShallow = options.maxDepth > 0 && path.length + options.maxDepth <= 2;
  const describe = (name: ObjectName): Promise<object> =>
    server.describe(name.toString()).then(entryOf, (error: unknown) => ({ error: reasonOf(error) }));
  const entries = await Promise.all(names.map(async (name) => (isShallow ? {} : describe(name))));

  const domains = new Map<string, [string, object | undefined][]>();
  for (const [index, name] of names.entries()) {
    if (!domains.has(name.domain)) domains.set(name.domain, []);
    domains.get(name.domain)?.push([name.keyList(options.canonicalNaming), entries[index]]);
  }
  const tree = Object.fromEntries([...domains].map(([name, beans]) => [name, Object.fromEntries(beans)]));
  const stepFor = (written: string): string => (/[*?]/.test(written) && wanted.isPattern ? '*' : written);
  const key = stepFor(keys) === '*' ? '*' : (names[0]?.keyList(options.canonicalNaming) ?? keys);
  return limited(valueAt(tree, [stepFor(domain), key, ...rest].slice(0, path.length)), options, 1);
}

function entryOf({ description, attributes, operations }: MBeanInfo): object {
  const attr = attributes.map(
    ({ name, type, description: desc, isWritable: rw }) =>
      [name, { type: javaTypes[type], desc, rw }] as const,
  );
  const op = operations.map(({ name, parameters, returns, description: desc }) => {
    const args = parameters.map((each) => ({ name: each.name, type: javaTypes[each.type], desc: '' }));
    return [name, { args, ret: javaTypes[returns], desc }] as const;
  });
  return {
    desc: description,
    attr: attr.length > 0 ? Object.fromEntries(attr) : undefined,
    op: op.length > 0 ? Object.fromEntries(op) : undefined,
  };
}
