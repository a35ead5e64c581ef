import { addTo } from '../../api/collections';
import { reasonOf } from '../../api/failure';
import type { MBeanInfo, OperationInfo, ParameterInfo } from '../../api/mbeans';
import type { ObjectName } from '../../api/object-name';
import { parseName, type MBeanServer } from '../mbeans/mbean-server';
import { limited, valueAt } from './inner-values';
import type { Options } from './requests';

/** Clients expect a class for every bean, and the server's and Node's have none. */
const CLASS_OUTSIDE_JAVA = 'javax.management.DynamicMBean';

/** Hawtio takes its tree from this bean if `list` has it, but a deployed Hawtio's bean knows only its own JVM. */
const HAWTIO_REGISTRY = 'hawtio:name=RBACRegistry,type=security';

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
  const names = server.search(wanted.toString()).filter(({ canonical }) => canonical !== HAWTIO_REGISTRY);
  const isShallow = options.maxDepth > 0 && path.length + options.maxDepth <= 2;
  const describe = (name: ObjectName): Promise<object> =>
    server.describe(name.toString()).then(entryOf, (error: unknown) => ({ error: reasonOf(error) }));
  const entries = await Promise.all(names.map(async (name) => (isShallow ? {} : describe(name))));

  const domains = new Map<string, [string, object | undefined][]>();
  for (const [index, name] of names.entries())
    addTo(domains, name.domain, [name.keyList(options.canonicalNaming), entries[index]]);
  const tree = Object.fromEntries([...domains].map(([name, beans]) => [name, Object.fromEntries(beans)]));
  const stepFor = (written: string): string => (/[*?]/.test(written) && wanted.isPattern ? '*' : written);
  const key = stepFor(keys) === '*' ? '*' : (names[0]?.keyList(options.canonicalNaming) ?? keys);
  return limited(valueAt(tree, [stepFor(domain), key, ...rest].slice(0, path.length)), options, 1);
}

function entryOf({ description, attributes, operations, java }: MBeanInfo): object {
  const attr = byName(attributes, ({ type, description: desc, isWritable: w, java }) => {
    const r = java?.isReadable ?? true;
    return { type: java?.type ?? javaTypes[type], desc, r, w, rw: r && w, is: java?.hasIsGetter ?? false };
  });
  const op = byName(operations, ({ parameters, returns, javaReturns, description: desc }) => ({
    args: parameters.map(argumentOf),
    ret: javaReturns ?? javaTypes[returns],
    desc,
  }));
  const ctor = byName(java?.constructors, ({ parameters, description: desc }) => ({
    args: parameters.map(argumentOf),
    desc,
  }));
  // Unlike overloads, notifications of one class replace each other.
  const notifications = new Map(java?.notifications.map((each) => [each.name, each]));
  const notif = byName([...notifications.values()], ({ name, description: desc, types }) => ({
    name,
    desc,
    types,
  }));
  const members = Object.entries({ attr, op, ctor, notif }).filter(
    ([, each]) => Object.keys(each).length > 0,
  );
  return {
    class: java?.className ?? CLASS_OUTSIDE_JAVA,
    desc: java?.description ?? description,
    ...Object.fromEntries(members),
  };
}

function argumentOf({ name, type, javaType, description = '' }: ParameterInfo): object {
  return { name, type: javaType ?? javaTypes[type], desc: description };
}

/** Members that share a name, as overloads do, become a list. */
function byName<Member extends { readonly name: string }>(
  members: readonly Member[] | undefined,
  describe: (member: Member) => object,
): object {
  const groups = new Map<string, object[]>();
  for (const member of members ?? []) addTo(groups, member.name, describe(member));
  return Object.fromEntries(
    [...groups].map(([name, group]) => [name, group.length === 1 ? group[0] : group]),
  );
}
