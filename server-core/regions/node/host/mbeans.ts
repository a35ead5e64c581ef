import type { AttributeInfo, MBeanInfo, OperationInfo, ValueType } from '../../../api/mbeans';
import { ObjectName } from '../../../api/object-name';
import { faultOf } from './faults';
import { plainValueOf } from './plain-value';
import type { MBeanReply, MBeanRequest } from './protocol';

/** The beans that this region's bundles have registered. */
export class MBeans {
  private readonly beans = new Map<string, object>();
  /** The registered object names, in canonical form. */
  private readonly taken = new Set<string>();

  get names(): string[] {
    return [...this.beans.keys()];
  }

  /** Returns a function that unregisters the bean. */
  register(objectName: string, bean: object): () => void {
    const { isPattern, canonical } = ObjectName.parse(objectName);
    if (isPattern)
      throw new TypeError(`'${objectName}' is a pattern. Quote the value, and put \\ before * or ?.`);
    if (this.taken.has(canonical)) throw new Error(`The MBean '${objectName}' is already registered.`);
    this.beans.set(objectName, bean);
    this.taken.add(canonical);
    return () => {
      this.beans.delete(objectName);
      this.taken.delete(canonical);
    };
  }

  async ask(objectName: string, request: MBeanRequest): Promise<MBeanReply> {
    try {
      const bean = this.beans.get(objectName);
      if (!bean) throw new Error('It is not registered.');
      return { value: plainValueOf(await answer(bean, request)) };
    } catch (error) {
      return { fault: faultOf(error) };
    }
  }
}

function answer(bean: object, request: MBeanRequest): unknown {
  switch (request.kind) {
    case 'describe':
      return describe(bean);
    case 'read':
      return Reflect.get(bean, request.name);
    case 'write':
      return Reflect.set(bean, request.name, request.value);
    case 'invoke':
      return Reflect.apply(Reflect.get(bean, request.name) as () => unknown, bean, request.args);
  }
}

/** Runs none of the bean's code, so a getter that throws or is slow affects only its own attribute. */
function describe(bean: object): MBeanInfo {
  const attributes: AttributeInfo[] = [];
  const operations: OperationInfo[] = [];
  for (const [name, member] of membersOf(bean)) {
    const value: unknown = member.value;
    if (typeof value === 'function') {
      const parameters = Array.from({ length: value.length }, (_, index) => ({
        name: `p${index + 1}`,
        type: 'any' as const,
      }));
      operations.push({ name, description: '', parameters, returns: 'any', isVariadic: true });
    } else {
      attributes.push({
        name,
        description: '',
        type: typeOf(value),
        isWritable: member.writable ?? member.set !== undefined,
      });
    }
  }
  return { description: '', attributes, operations };
}

function typeOf(value: unknown): ValueType {
  const type = typeof value;
  if (type === 'string' || type === 'boolean' || type === 'number') return type;
  return Array.isArray(value) ? 'list' : 'any';
}

/** The bean's own and inherited members, except Object's and those that `_` marks as private. */
function membersOf(bean: object | null): Map<string, PropertyDescriptor> {
  if (bean === null || bean === Object.prototype) return new Map();
  const own = Object.entries(Object.getOwnPropertyDescriptors(bean)).filter(
    ([name]) => name !== 'constructor' && !name.startsWith('_'),
  );
  return new Map([...membersOf(Reflect.getPrototypeOf(bean)), ...own]);
}
