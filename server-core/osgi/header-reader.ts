import { parseClauses, type Clause } from './clauses';
import { lineAt, ManifestError, type Header, type Manifest } from './manifest';
import { OsgiSyntaxError } from './syntax-error';
import { Version, type VersionReader } from './version';
import { lenientVersionReader } from './version-reader';

/** The context for reading one clause. Errors and warnings get the clause's line. */
export interface ClauseContext {
  readonly header: string;
  readonly readVersion: VersionReader;
  readonly warn: (warning: string) => void;
}

/** Reads a manifest's OSGi headers, and collects the warnings. */
export class HeaderReader {
  readonly warnings: string[];

  constructor(readonly manifest: Manifest) {
    const ignored = manifest.misplacedHeaders.map(
      ({ line, name }) => `Line ${line} has '${name}' in the section of one entry, where it has no effect.`,
    );
    this.warnings = [...manifest.warnings, ...ignored];
  }

  clauses<Item>(name: string, read: (clause: Clause, context: ClauseContext) => Item[]): Item[] {
    const header = this.only(name);
    if (!header) return [];
    const clauses = this.within(header, name, 0, () => parseClauses(header.value));
    return clauses.flatMap((clause) =>
      this.within(header, name, clause.offset, (context) => read(clause, context)),
    );
  }

  /** An absent version is 0.0.0. */
  version(name: string): Version {
    const header = this.only(name);
    if (!header) return Version.ZERO;
    return this.within(header, name, 0, ({ readVersion }) => readVersion(this.manifest.unquoted(name) ?? ''));
  }

  /** Refuses a repeated header: Java would keep the last, and silently lose the first one's imports. */
  private only(name: string): Header | undefined {
    const header = this.manifest.header(name);
    const earlier = this.manifest.headers.find(
      (other) => header && other.value !== header.value && other.name.toLowerCase() === name.toLowerCase(),
    );
    if (!header || !earlier?.value) return header;
    throw new ManifestError(
      header.line,
      `repeats '${name}' from line ${earlier.line}. Make them one header.`,
    );
  }

  private within<Result>(
    header: Header,
    name: string,
    offset: number,
    read: (context: ClauseContext) => Result,
  ): Result {
    const warn = (warning: string): void =>
      void this.warnings.push(`Line ${lineAt(header, offset)} (${name}): ${warning}`);
    try {
      return read({ header: name, warn, readVersion: lenientVersionReader(warn) });
    } catch (error) {
      if (!(error instanceof OsgiSyntaxError)) throw error;
      throw new ManifestError(lineAt(header, error.offset ?? offset), `(${name}): ${error.message}`);
    }
  }
}
