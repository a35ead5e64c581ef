/** What a web.xml says of static files. */
export interface WebDescriptor {
  readonly welcomeFiles: readonly string[];
  /** By extension, in lower case. */
  readonly mimeTypes: ReadonlyMap<string, string>;
  /** By status; 0 is for any other. */
  readonly errorPages: ReadonlyMap<number, string>;
  readonly constraints: readonly Constraint[];
  /** Those that `*` stands for. */
  readonly declaredRoles: readonly string[];
  readonly deniesUncoveredMethods: boolean;
  readonly login?: { readonly method: string; readonly realmName?: string };
  /** The first element that asks for code, such as `filter`. */
  readonly needsCode?: string;
}

/** One resource collection, with what its security-constraint demands. */
export interface Constraint {
  readonly patterns: readonly string[];
  /** If there are none, all but the omitted. */
  readonly methods: readonly string[];
  readonly omittedMethods: readonly string[];
  /** Absent admits anyone, and empty nobody. */
  readonly roles?: readonly string[];
  readonly isConfidential: boolean;
}
