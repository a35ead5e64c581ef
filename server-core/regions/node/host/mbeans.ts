import type { MBeanReading } from '../../../api/mbeans';
import { faultOf } from './faults';
import type { MBeanReply } from './protocol';

const VALUE = String.raw`("(\\.|[^"\\])*"|[^,=:*?"\n]*)`;
const PROPERTY = String.raw`[^,=:*?\n]+=${VALUE}`;
const OBJECT_NAME = new RegExp(String.raw`^[^:*?\n]+:${PROPERTY}(,${PROPERTY})*$`);

/** The beans that this region's bundles have registered. */
export class MBeans {
  private readonly beans = new Map<string, object>();

  get names(): string[] {
    return [...this.beans.keys()];
  }

  /** Returns how to withdraw it. */
  register(objectName: string, bean: object): () => void {
    if (!OBJECT_NAME.test(objectName))
      throw new TypeError(`'${objectName}' is not an object name such as 'shop:type=Cache'.`);
    if (this.beans.has(objectName)) throw new Error(`The MBean '${objectName}' is already registered.`);
    this.beans.set(objectName, bean);
    return () => this.beans.delete(objectName);
  }

  async ask(objectName: string, operation?: { name: string; args: readonly unknown[] }): Promise<MBeanReply> {
    try {
      const bean = this.beans.get(objectName);
      if (!bean) throw new Error('It is not registered.');
      if (!operation) return { value: asJson(read(bean)) };
      const method = membersOf(bean).get(operation.name)?.value as unknown;
      if (typeof method !== 'function') throw new Error(`It has no operation '${operation.name}'.`);
      return { value: asJson(await Reflect.apply(method, bean, operation.args)) };
    } catch (error) {
      return { fault: faultOf(error) };
    }
  }
}

function read(bean: object): MBeanReading {
  const members = [...membersOf(bean)];
  const operations = members.filter(([, { value }]) => typeof value === 'function').map(([name]) => name);
  const attributes = members.map(([name]) => name).filter((name) => !operations.includes(name));
  return {
    attributes: Object.fromEntries(attributes.map((name) => [name, Reflect.get(bean, name)])),
    operations,
  };
}

/** Its own and its class's, but not those of every object. */
function membersOf(bean: object | null): Map<string, PropertyDescriptor> {
  if (bean === null || bean === Object.prototype) return new Map();
  const own = Object.entries(Object.getOwnPropertyDescriptors(bean)).filter(
    ([name]) => name !== 'constructor',
  );
  return new Map([...membersOf(Reflect.getPrototypeOf(bean)), ...own]);
}

function asJson(value: unknown): unknown {
  const [plain] = JSON.parse(
    JSON.stringify([value], (_key, each: unknown) => (typeof each === 'bigint' ? String(each) : each)),
  ) as unknown[];
  return plain;
}
