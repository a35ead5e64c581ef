import type { SearchHit } from '../api/repository';
import { withPlace } from '../artifacts/contents/places';
import type { Limits } from '../artifacts/limits';
import { nameOf } from '../osgi/bundle';
import { EventLoopYielder } from '../support/event-loop-yielder';
import { exportedPackagesOf } from './exported-packages';
import type { Entry, RepositorySnapshot } from './snapshot';

/**
 * An artifact's names, one to a line in a single string. Searching 20,000 arrays would take ten times as
 * long.
 */
interface Names {
  readonly written: string;
  readonly lowerCase: string;
}

/**
 * Finds artifacts by their exported packages or file names. A file's list is cached until the file changes.
 */
export class RepositorySearch {
  private readonly indexes = new WeakMap<
    RepositorySnapshot,
    Partial<Record<'package' | 'content', Promise<Names[]>>>
  >();
  private contents = new Map<string, Names>();

  constructor(private readonly limits: Limits) {}

  async find(
    snapshot: RepositorySnapshot,
    by: 'package' | 'content',
    text: string,
    withLibraries = false,
  ): Promise<SearchHit[]> {
    const indexes = this.indexes.get(snapshot) ?? {};
    this.indexes.set(snapshot, indexes);
    const index = await (indexes[by] ??=
      by === 'package' ? Promise.resolve(packagesIn(snapshot)) : this.readContents(snapshot));
    const wanted = folded(text.trim());
    return snapshot.entries.flatMap(({ path, library }, place) => {
      const { written = '', lowerCase = '' } = index[place] ?? {};
      const at = lowerCase.indexOf(wanted);
      return at < 0 || (library && !withLibraries)
        ? []
        : { path, match: written.slice(written.lastIndexOf('\n', at) + 1, written.indexOf('\n', at)) };
    });
  }

  private async readContents({ entries }: RepositorySnapshot): Promise<Names[]> {
    const [earlier, yielder] = [this.contents, new EventLoopYielder()];
    const contents = new Map<string, Names>();
    for (const entry of entries) {
      const key = `${entry.stamp} ${entry.path}`;
      contents.set(key, earlier.get(key) ?? namesOf(await this.filesIn(entry)));
      await yielder.yieldIfDue();
    }
    this.contents = contents;
    return [...contents.values()];
  }

  /**
   * Lists an artifact's files: none for a descriptor, a tarball or a missing file. Inner classes are left
   * out, since they would double the index.
   */
  private async filesIn({ path, listing }: Entry): Promise<string[]> {
    const place = { path, inner: listing.type === 'bundle' ? listing.inner : [] };
    const context = { location: path, limits: this.limits, signal: new AbortController().signal };
    const files = await withPlace(place, context, (contents) => contents.list()).catch(() => []);
    return files.filter((file) => !/\$.*\.class$|\n/.test(file));
  }
}

/** A library is found by its members' packages. */
function packagesIn({ entries, bundles }: RepositorySnapshot): Names[] {
  return entries.map((entry) => namesOf(exportedPackagesOf(entry, bundles).map(nameOf)));
}

function namesOf(names: readonly string[]): Names {
  const written = `${names.join('\n')}\n`;
  return { written, lowerCase: folded(written) };
}

/**
 * Folds case and slashes, so that `com.acme.Tax` finds `com/acme/Tax.class`. The length stays the same, so an
 * offset in the result is also valid in the original.
 */
function folded(text: string): string {
  return text.replaceAll('İ', 'i').toLowerCase().replaceAll('/', '.');
}
