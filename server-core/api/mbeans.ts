export interface MBeanReading {
  readonly attributes: Readonly<Record<string, unknown>>;
  readonly operations: readonly string[];
}
