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
  /** The operation takes any number of arguments, as a bundle's function does. */
  readonly isVariadic?: boolean;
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
  invoke(operation: string, args: readonly unknown[]): Promise<unknown>;
}

/** An MBean that a bundle registered. */
export interface HostedMBean extends MBean {
  readonly application: string;
}
