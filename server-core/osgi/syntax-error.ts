/** A value that breaks OSGi's grammar. Whoever knows the file adds the line. */
export class OsgiSyntaxError extends Error {
  constructor(
    reason: string,
    /** Where in the value, if that is known. */
    readonly offset?: number,
  ) {
    super(reason);
  }
}
