const OSGI_VERSION = /^(\d{1,10})(?:\.(\d{1,10})(?:\.(\d{1,10})(?:\.([\w-]+))?)?)?$/;
/** `1.2-SNAPSHOT` and `8.1.SNAPSHOT`, but not the wildcard `1.2.x`. */
const MAVEN_VERSIONS = [
  /^(\d{1,10})(?:\.(\d{1,10})(?:\.(\d{1,10}))?)?[-+]([\w.+-]+)$/,
  /^(\d{1,10})\.(\d{1,10})(?:\.(\d{1,10}))?\.(?!x$)([a-z][\w.+-]*)$/i,
];

/** An OSGi version. Unlike npm's, one with a qualifier comes after the same one without. */
export class Version {
  static readonly ZERO = new Version(0, 0, 0, '');

  private constructor(
    readonly major: number,
    readonly minor: number,
    readonly micro: number,
    readonly qualifier: string,
  ) {}

  static parse(text: string): Version | undefined {
    return Version.from(OSGI_VERSION.exec(text.trim()));
  }

  /** The OSGi version that build tools make of a Maven one. */
  static parseMavenStyle(text: string): Version | undefined {
    return Version.from(MAVEN_VERSIONS.map((form) => form.exec(text.trim())).find(Boolean));
  }

  static parseLeniently(text: string): Version | undefined {
    return Version.parse(text) ?? Version.parseMavenStyle(text);
  }

  private static from(match: RegExpExecArray | null | undefined): Version | undefined {
    if (!match) return undefined;
    const [, major, minor = 0, micro = 0, qualifier = ''] = match;
    return new Version(Number(major), Number(minor), Number(micro), qualifier.replace(/[.+]/g, '_'));
  }

  compare(other: Version): number {
    const byNumbers = this.major - other.major || this.minor - other.minor || this.micro - other.micro;
    if (byNumbers !== 0 || this.qualifier === other.qualifier) return byNumbers;
    return this.qualifier < other.qualifier ? -1 : 1;
  }

  toString(): string {
    return `${this.major}.${this.minor}.${this.micro}${this.qualifier && `.${this.qualifier}`}`;
  }
}

/** Gives the version that some text stands for, or throws. */
export type VersionReader = (text: string) => Version;

/** Drops trailing zeros, as dm Server's log does: `2.1.0` is `2.1`, and `0.0.0` is `0`. */
export function shortVersion(version: string): string {
  return /^\d+(\.\d+){0,2}$/.test(version) ? version.replace(/(\.0+)+$/, '') : version;
}

/** The accepted item with the highest version; the earliest if several have it. */
export function highest<Item extends { readonly version: Version }>(
  items: Iterable<Item>,
  accepts: (item: Item) => boolean,
): Item | undefined {
  let best: Item | undefined;
  for (const item of items)
    if (accepts(item) && (!best || item.version.compare(best.version) > 0)) best = item;
  return best;
}
