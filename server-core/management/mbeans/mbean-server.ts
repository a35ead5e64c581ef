import { Failure, reasonOf } from '../../api/failure';
import {
  signatureOf,
  type AttributeInfo,
  type HostedMBean,
  type MBean,
  type MBeanInfo,
  type MBeanReading,
  type OperationInfo,
  type ValueForm,
  type ValueType,
} from '../../api/mbeans';
import { message } from '../../api/message';
import { MalformedObjectName, ObjectName, SERVER_DOMAIN } from '../../api/object-name';
import type { Logger } from '../../serviceability/log';
import { DELEGATE, Notifications } from './notifications';
import { convert } from './values';

const ANNOUNCE_MS = 25;
/** A class or an array, unlike a primitive type, can be null. */
const JAVA_REFERENCE = /[.[]/;
const RESERVED_DOMAINS = new Set([SERVER_DOMAIN, ObjectName.parse(DELEGATE).domain, 'jolokia']);

export type MBeanFault =
  'malformed name' | 'no bean' | 'no attribute' | 'no operation' | 'read-only' | 'wrong argument' | 'threw';

export class MBeanFailure extends Failure {
  constructor(
    readonly fault: MBeanFault,
    objectName: string,
    reason: string,
  ) {
    super(message('SPCN3006E', { objectName }, { reason }));
  }
}

export interface MBeanSources {
  readonly own: () => readonly MBean[];
  readonly hosted: () => readonly HostedMBean[];
}

interface Entry {
  readonly name: ObjectName;
  readonly bean: MBean;
}

/**
 * Beans are not registered with this server. It lists them afresh from what runs, so none can be stale or
 * left behind.
 */
export class MBeanServer {
  readonly notifications = new Notifications();
  /** The current beans, by canonical name. */
  private cached?: Map<string, Entry>;
  private refused = new Set<string>();
  private timer?: NodeJS.Timeout;
  private isClosed = false;

  constructor(
    private readonly sources: MBeanSources,
    private readonly log: Logger,
  ) {}

  /** Call this when the sources may list different beans. */
  readonly noteChange = (): void => {
    this.cached = undefined;
    if (!this.isClosed) this.timer ??= setTimeout(() => this.announce(), ANNOUNCE_MS);
  };

  /** Sends notifications for the beans that have changed since the last call. */
  announce(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.notifications.compare([...this.index.values()].map(({ bean }) => bean));
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.timer);
  }

  search(pattern = '*:*'): ObjectName[] {
    const wanted = parseName(pattern);
    return [...this.index]
      .filter(([, { name }]) => wanted.matches(name))
      .sort(([one], [other]) => (one < other ? -1 : 1))
      .map(([, { name }]) => name);
  }

  describe(objectName: string): Promise<MBeanInfo> {
    return this.use(objectName, (bean) => bean.describe());
  }

  read(objectName: string, attribute: string, form?: ValueForm): Promise<unknown> {
    return this.use(objectName, async (bean) => bean.read((await attributeOf(bean, attribute)).name, form));
  }

  /** An attribute that can't be read goes into `errors`, and the others are still returned. */
  readAll(objectName: string, only?: readonly string[], form?: ValueForm): Promise<MBeanReading> {
    return this.use(objectName, async (bean) => {
      const info = await bean.describe();
      // Jolokia's agent leaves an attribute that has only a setter out of "all".
      const isWanted = ({ name, java }: AttributeInfo): boolean =>
        only?.includes(name) ?? (form !== 'jolokia' || java?.isReadable !== false);
      const names = info.attributes.filter(isWanted).map(({ name }) => name);
      const results = await Promise.allSettled(names.map((name) => bean.read(name, form)));
      const [values, errors] = [new Map<string, unknown>(), new Map<string, string>()];
      for (const [index, result] of results.entries()) {
        if (result.status === 'fulfilled') values.set(names[index] ?? '', result.value);
        else errors.set(names[index] ?? '', reasonOf(result.reason));
      }
      const operations = info.operations.map(({ name }) => name);
      return { attributes: Object.fromEntries(values), errors: Object.fromEntries(errors), operations };
    });
  }

  write(objectName: string, attribute: string, value: unknown): Promise<void> {
    return this.use(objectName, async (bean) => {
      const { type, isWritable, java } = await attributeOf(bean, attribute);
      if (!isWritable)
        throw new MBeanFailure('read-only', objectName, `Its attribute '${attribute}' is read-only.`);
      await bean.write(attribute, converted(objectName, attribute, value, type, java?.type));
    });
  }

  /** Without a signature, an overload is chosen by the number of arguments. */
  invoke(
    objectName: string,
    operation: string,
    args: readonly unknown[],
    signature?: readonly string[],
  ): Promise<unknown> {
    return this.invokeChosen(objectName, args, (info) =>
      findOperation(objectName, info, operation, args.length, signature),
    );
  }

  /** Runs the operation that `choose` picks from the bean's description. */
  invokeChosen(
    objectName: string,
    args: readonly unknown[],
    choose: (info: MBeanInfo) => OperationInfo,
    form?: ValueForm,
  ): Promise<unknown> {
    return this.use(objectName, async (bean) => {
      const operation = choose(await bean.describe());
      const { parameters, isVariadic } = operation;
      if (!isVariadic && args.length !== parameters.length) {
        const expected = `${operation.name}(${parameters.map(({ name }) => name).join(', ')})`;
        throw new MBeanFailure(
          'wrong argument',
          objectName,
          `${expected} was given ${args.length} arguments.`,
        );
      }
      const typed = args.map((value, index) => {
        const { name = '', type = 'any', javaType } = parameters[index] ?? {};
        return converted(objectName, name, value, type, javaType);
      });
      return bean.invoke(operation.name, typed, signatureOf(operation), form);
    });
  }

  private async use<Result>(objectName: string, work: (bean: MBean) => Promise<Result>): Promise<Result> {
    const entry = this.index.get(parseName(objectName).canonical);
    if (!entry) throw new MBeanFailure('no bean', objectName, 'It is not registered.');
    try {
      return await work(entry.bean);
    } catch (error) {
      if (error instanceof Failure || !('application' in entry.bean)) throw error;
      throw new MBeanFailure('threw', objectName, reasonOf(error));
    }
  }

  private get index(): Map<string, Entry> {
    if (this.cached) return this.cached;
    const index = new Map<string, Entry>();
    for (const bean of this.sources.own()) {
      const name = ObjectName.parse(bean.objectName);
      if (!index.has(name.canonical)) index.set(name.canonical, { name, bean });
    }
    const wereRefused = this.refused;
    this.refused = new Set();
    for (const bean of this.sources.hosted()) {
      const name = ObjectName.parse(bean.objectName);
      if (!RESERVED_DOMAINS.has(name.domain) && !index.has(name.canonical))
        index.set(name.canonical, { name, bean });
      else this.refuse(bean, wereRefused);
    }
    return (this.cached = index);
  }

  private refuse({ objectName, application }: HostedMBean, alreadyReported: ReadonlySet<string>): void {
    const key = `${application} ${objectName}`;
    this.refused.add(key);
    if (!alreadyReported.has(key))
      this.log.write('SPCN0000E', { service: objectName, interface: application });
  }
}

export function parseName(text: string): ObjectName {
  try {
    return ObjectName.parse(text);
  } catch (error) {
    throw error instanceof MalformedObjectName
      ? new MBeanFailure('malformed name', text, error.message)
      : error;
  }
}

/** If no overload takes that many arguments, gives the first, so that the refusal can name its parameters. */
export function findOperation(
  objectName: string,
  { operations }: MBeanInfo,
  name: string,
  argumentCount: number,
  signature?: readonly string[],
): OperationInfo {
  const overloads = operations.filter(
    (each) => each.name === name && (!signature || signatureOf(each)?.join() === signature.join()),
  );
  const found = overloads.find(({ parameters }) => parameters.length === argumentCount) ?? overloads[0];
  const wanted = signature ? `${name}(${signature.join(', ')})` : name;
  if (!found) throw new MBeanFailure('no operation', objectName, `It has no operation '${wanted}'.`);
  return found;
}

async function attributeOf(bean: MBean, attribute: string): Promise<AttributeInfo> {
  const info = (await bean.describe()).attributes.find(({ name }) => name === attribute);
  if (!info) throw new MBeanFailure('no attribute', bean.objectName, `It has no attribute '${attribute}'.`);
  return info;
}

function converted(
  objectName: string,
  name: string,
  value: unknown,
  type: ValueType,
  javaType = '',
): unknown {
  if (value === null && JAVA_REFERENCE.test(javaType)) return null;
  const result = convert(value, type);
  if (!result) throw new MBeanFailure('wrong argument', objectName, `'${name}' must be of the type ${type}.`);
  return result.value;
}
