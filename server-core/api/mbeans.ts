/** `any` is for a bundle's getters and parameters, whose types JavaScript doesn't state. */
export type ValueType = 'string' | 'boolean' | 'integer' | 'number' | 'list' | 'object' | 'any';

/** A JVM's bean gives its tables, object names and the like in our own shapes, or in those of Jolokia's agent. */
export type ValueForm = 'plain' | 'jolokia';

export interface AttributeInfo {
  readonly name: string;
  readonly type: ValueType;
  readonly description: string;
  readonly isWritable: boolean;
  /** Set for a JVM's bean. */
  readonly java?: { readonly type: string; readonly isReadable: boolean; readonly hasIsGetter: boolean };
}

export interface ParameterInfo {
  readonly name: string;
  readonly type: ValueType;
  /** For a JVM's bean, the name of the class or the primitive type. These tell overloads apart. */
  readonly javaType?: string;
  readonly description?: string;
}

export interface OperationInfo {
  readonly name: string;
  readonly description: string;
  readonly parameters: readonly ParameterInfo[];
  readonly returns: ValueType | 'void';
  /** For a JVM's bean, the Java type of the result. */
  readonly javaReturns?: string;
  /** The operation takes any number of arguments, as a bundle's function does. */
  readonly isVariadic?: boolean;
}

/** The Java types of the operation's parameters, or nothing if the bean is not a JVM's. */
export function signatureOf({ parameters }: OperationInfo): string[] | undefined {
  const types = parameters.flatMap(({ javaType }) => javaType ?? []);
  return types.length === parameters.length ? types : undefined;
}

/** The rest of what JMX says about a JVM's bean. */
export interface JavaBeanInfo {
  readonly className: string;
  readonly description: string;
  readonly constructors: readonly Pick<OperationInfo, 'name' | 'description' | 'parameters'>[];
  readonly notifications: readonly {
    readonly name: string;
    readonly description: string;
    readonly types: readonly string[];
  }[];
}

export interface MBeanInfo {
  readonly description: string;
  readonly attributes: readonly AttributeInfo[];
  readonly operations: readonly OperationInfo[];
  readonly java?: JavaBeanInfo;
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
  read(attribute: string, form?: ValueForm): Promise<unknown>;
  write(attribute: string, value: unknown): Promise<unknown>;
  invoke(
    operation: string,
    args: readonly unknown[],
    signature?: readonly string[],
    form?: ValueForm,
  ): Promise<unknown>;
}

/** An MBean that a bundle registered. */
export interface HostedMBean extends MBean {
  readonly application: string;
}
