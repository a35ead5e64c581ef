import type { MBean, MBeanInfo, OperationInfo, ValueType } from '../../api/mbeans';
import type { ObjectName } from '../../api/object-name';

interface Values {
  string: string;
  boolean: boolean;
  integer: number;
  number: number;
  list: readonly unknown[];
  object: object;
  any: unknown;
}

export interface Attribute {
  readonly type: ValueType;
  readonly description: string;
  readonly get: () => unknown;
  readonly set?: (value: never) => unknown;
}

export interface Operation extends Omit<OperationInfo, 'name'> {
  readonly run: (args: readonly unknown[]) => unknown;
}

export interface MBeanDefinition {
  readonly description: string;
  readonly attributes?: Readonly<Record<string, Attribute>>;
  readonly operations?: Readonly<Record<string, Operation>>;
  readonly announced?: MBean['announced'];
}

export function attribute<Type extends ValueType>(
  type: Type,
  description: string,
  get: () => Values[Type] | undefined | Promise<Values[Type] | undefined>,
  set?: (value: Values[Type]) => unknown,
): Attribute {
  return { type, description, get, set };
}

export function operation<const Parameters extends Record<string, ValueType>>(
  description: string,
  parameters: Parameters,
  returns: OperationInfo['returns'],
  run: (args: { [Name in keyof Parameters]: Values[Parameters[Name]] }) => unknown,
): Operation {
  const names = Object.keys(parameters);
  return {
    description,
    parameters: Object.entries(parameters).map(([name, type]) => ({ name, type })),
    returns,
    async run(args) {
      const result = await run(Object.fromEntries(names.map((name, index) => [name, args[index]])) as never);
      return returns === 'void' ? null : result;
    },
  };
}

/** Builds one of the server's own beans from its definition. */
export function defineMBean(name: ObjectName, definition: MBeanDefinition): MBean {
  const { description, attributes = {}, operations = {}, announced } = definition;
  const describe = (): MBeanInfo => ({
    description,
    attributes: Object.entries(attributes).map(([name, { type, description, set }]) => ({
      name,
      type,
      description,
      isWritable: set !== undefined,
    })),
    operations: Object.entries(operations).map(([name, { description, parameters, returns }]) => ({
      name,
      description,
      parameters,
      returns,
    })),
  });
  return {
    objectName: name.toString(),
    announced,
    describe: () => Promise.resolve(describe()),
    read: async (member) => (await attributes[member]?.get()) ?? null,
    write: async (member, value) => await attributes[member]?.set?.(value as never),
    invoke: async (member, args) => (await operations[member]?.run(args)) ?? null,
  };
}
