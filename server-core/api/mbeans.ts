/** `any` is for a bundle's getters and parameters, whose types JavaScript doesn't state. */
export type ValueType = 'string' | 'boolean' | 'integer' | 'number' | 'list' | 'object' | 'any';

export interface AttributeInfo {
  readonly name: string;
  readonly type: ValueType;
  readonly description: string;
  readonly isWritable: boolean;
}

export interface ParameterInfo {
  readonly name: string;
  readonly type: ValueType;
  /** For a JVM's bean, the name of the class or the primitive type. These tell overloads apart. */
  readonly javaType?: string;
}

export interface OperationInfo {
  readonly name: string;
  readonly description: string;
  readonly parameters: readonly ParameterInfo[];
  readonly returns: ValueType | 'void';
  /** The operation takes any number of arguments, as a bundle's function does. */
  readonly isVariadic?: boolean;
}

/** The Java types of the operation's parameters, or nothing if the bean is not a JVM's. */
export function signatureOf({ parameters }: OperationInfo): string[] | undefined {
  const types = parameters.flatMap(({ javaType }) => javaType ?? []);
  return types.length === parameters.length ? types : undefined;
}

export interface MBeanInfo {
  readonly description: string;
  readonly attributes: readonly AttributeInfo[];
  readonly operations: readonly OperationInfo[];
}

export interface MBeanReading {
  readonly attributes: Readonly<Record<string, unknown>>;
  /** For each attribute that could not be read, the reason. */
  readonly errors: Readonly<Record<string, string>>;
  readonly operations: readonly string[];
}

export interface MBeanEvent {
  readonly source: string;
  readonly type: string;
  readonly message: string;
  readonly userData?: unknown;
}

export interface MBeanNotification extends MBeanEvent {
  /** Rises by one for each notification. */
  readonly sequenceNumber: number;
  /** Milliseconds since 1970. */
  readonly timeStamp: number;
}

/** A bean in the MBean server, which first checks names and types against `describe`. Values are JSON. */
export interface MBean {
  readonly objectName: string;
  /** Attributes whose changes are notified, as they were when the bean was listed. */
  readonly announced?: Readonly<Record<string, string | number | boolean>>;
  describe(): Promise<MBeanInfo>;
  read(attribute: string): Promise<unknown>;
  write(attribute: string, value: unknown): Promise<unknown>;
  invoke(operation: string, args: readonly unknown[], signature?: readonly string[]): Promise<unknown>;
}

/** An MBean that a bundle registered. */
export interface HostedMBean extends MBean {
  readonly application: string;
}
