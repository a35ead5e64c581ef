/** `any` is for a bundle's getters and parameters, whose types JavaScript doesn't state. */
export type ValueType = 'string' | 'boolean' | 'integer' | 'number' | 'list' | 'object' | 'any';

export interface AttributeInfo {
  readonly name: string;
  readonly type: ValueType;
  readonly description: string;
  readonly isWritable: boolean;
}

export interface OperationInfo {
  readonly name: string;
  readonly description: string;
  readonly parameters: readonly { readonly name: string; readonly type: ValueType }[];
  readonly returns: ValueType | 'void';
  /** It takes any number of arguments, as a bundle's function does. */
  readonly isVariadic?: boolean;
}

export interface MBeanInfo {
  readonly description: string;
  readonly attributes: readonly AttributeInfo[];
  readonly operations: readonly OperationInfo[];
}

export interface MBeanReading {
  readonly attributes: Readonly<Record<string, unknown>>;
  /** By attribute, why it could not be read. */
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
  /** Rises by one for each. */
  readonly sequenceNumber: number;
  /** Milliseconds since 1970. */
  readonly timeStamp: number;
}

/** What the MBean server holds. It checks names and types against `describe` first, and all values are JSON. */
export interface MBean {
  readonly objectName: string;
  /** Attributes whose changes are notified, as they were when the bean was listed. */
  readonly announced?: Readonly<Record<string, string | number | boolean>>;
  describe(): Promise<MBeanInfo>;
  read(attribute: string): Promise<unknown>;
  write(attribute: string, value: unknown): Promise<unknown>;
  invoke(operation: string, args: readonly unknown[]): Promise<unknown>;
}

/** A bundle's bean. */
export interface HostedMBean extends MBean {
  readonly application: string;
}
