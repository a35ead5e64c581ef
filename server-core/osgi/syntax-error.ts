/** A value that breaks OSGi's grammar. Whoever knows the file adds the line. */
export class OsgiSyntaxError extends Error {
  constructor(
    reason: string,
    /** Where in the value the error is, if that is known. */
    readonly offset?: number,
  ) {
    super(reason);
  }
}
