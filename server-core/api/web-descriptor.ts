/** The parts of a web.xml that apply to static files. */
export interface WebDescriptor {
  readonly welcomeFiles: readonly string[];
  /** MIME types by file extension, in lower case. */
  readonly mimeTypes: ReadonlyMap<string, string>;
  /** Error pages by HTTP status; 0 is for any other status. */
  readonly errorPages: ReadonlyMap<number, string>;
  readonly constraints: readonly Constraint[];
  /** The roles that `*` stands for in a constraint. */
  readonly declaredRoles: readonly string[];
  readonly deniesUncoveredMethods: boolean;
  readonly login?: { readonly method: string; readonly realmName?: string };
  /** The first element that asks for code, such as `filter`. */
  readonly needsCode?: string;
}

/** One resource collection, with what its security-constraint demands. */
export interface Constraint {
  readonly patterns: readonly string[];
  /** The HTTP methods that are covered. If empty, all but `omittedMethods` are. */
  readonly methods: readonly string[];
  readonly omittedMethods: readonly string[];
  /** The roles that are admitted. If absent, anyone is; if empty, nobody is. */
  readonly roles?: readonly string[];
  readonly isConfidential: boolean;
}
