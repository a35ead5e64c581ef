/** The header that marks a bundle as a wrapped plain jar. Its value says which. */
export const WRAPPED_FROM = 'Wrapped-From';

export class ManifestError extends Error {
  constructor(line: number, reason: string) {
    super(`Line ${line} ${reason}`);
  }
}

export interface Header {
  readonly name: string;
  readonly value: string;
  readonly line: number;
  /** Where in the value each further line starts. */
  readonly folds: readonly number[];
  /** The line is not UTF-8, and was read as Windows-1252. */
  readonly isLegacy?: boolean;
}

export function describeLegacyText({ line, name }: Header): string {
  return `Line ${line} (${name}) is not valid UTF-8, so it was read as Windows-1252.`;
}

/** The main section of a JAR manifest. Header names ignore case. */
export class Manifest {
  private readonly byName: ReadonlyMap<string, Header>;

  constructor(
    /** The headers in order, with repeats; the last of a name counts. */
    readonly headers: readonly Header[] = [],
    /** Headers found in the sections of single entries, where they have no effect on the bundle. */
    readonly misplacedHeaders: readonly Header[] = [],
    /** Flaws that are tolerated here, but that Java's own tools would trip over. */
    readonly warnings: readonly string[] = [],
  ) {
    this.byName = new Map(headers.map((header) => [header.name.toLowerCase(), header]));
  }

  /** An empty header counts as absent. */
  header(name: string): Header | undefined {
    const header = this.byName.get(name.toLowerCase());
    return header?.value ? header : undefined;
  }

  get(name: string): string | undefined {
    return this.header(name)?.value;
  }

  unquoted(name: string): string | undefined {
    return this.get(name)?.replace(/^"(.*)"$/, '$1');
  }

  /** A copy with these headers added or replaced. */
  with(values: ReadonlyMap<string, string>): Manifest {
    const replaced = new Set([...values.keys()].map((name) => name.toLowerCase()));
    const kept = this.headers.filter(({ name }) => !replaced.has(name.toLowerCase()));
    const added = [...values].map(([name, value]) => ({
      name,
      value,
      line: this.header(name)?.line ?? 1,
      folds: [],
    }));
    return new Manifest([...kept, ...added], this.misplacedHeaders, this.warnings);
  }
}

export function lineAt({ line, folds }: Header, offset: number): number {
  return line + folds.filter((fold) => fold <= offset).length;
}
