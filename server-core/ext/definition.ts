/** Describes a bundle of the `ext` repository: the server writes its manifest, and fetches its jar on first need. */
export interface ExtDefinition {
  readonly name: string;
  readonly version: string;
  readonly title: string;
  /** A caveat that the Repository view shows. */
  readonly note?: string;
  /** Maven coordinates and a SHA-256. Absent if the bundle has no code, or only the server's own. */
  readonly jar?: readonly [coordinates: string, sha256: string];
  /** Bytes, in hex, to replace in a file of the jar. They occur there once. */
  readonly patch?: { readonly file: string; readonly from: string; readonly to: string };
  /** Present if `resources/ext/<name>` holds Java source for the bundle: the bundles that it is compiled against. */
  readonly buildPath?: readonly string[];
  /** The bundle also answers to these names. */
  readonly otherNames?: readonly string[];
  /** The bundle and its packages are also offered at these versions, which it stands in for. */
  readonly otherVersions?: readonly string[];
  /** Each is exported at the bundle's version, unless it ends in `@`, a version of its own and any attributes. */
  readonly packages?: readonly string[];
  /** The names of the other definitions whose packages it imports whole. */
  readonly bundles?: readonly string[];
  /** Clauses of Import-Package. */
  readonly imports?: readonly string[];
  /** The packages of libraries that it works with if they are installed, each with those below it. */
  readonly integrations?: readonly string[];
  /** Packages from elsewhere that Import-Bundle of this bundle brings too. */
  readonly reexports?: readonly string[];
  /** Clauses of Provide-Capability. Each is given a `uses` directive. */
  readonly provides?: readonly string[];
  readonly headers?: Readonly<Record<string, string>>;
}

/** Splits at blanks, and puts the prefix before each word. */
export function words(text: string, prefix = ''): string[] {
  return text
    .trim()
    .split(/\s+/)
    .map((word) => prefix + word);
}
