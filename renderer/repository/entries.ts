/** The repository as rows: an artifact's versions share one, and Maven's groups can hold them. */
import type { Message } from '../../server-core/api/message';
import type { RepositoryItem, RepositoryOverview, SearchHit } from '../../server-core/api/repository';
import { fileNameOf } from '../components/file-name';
import { wordFilter } from '../components/word-filter';
import type { ItemGroup } from '../data/repository-store';
import { itemTypes } from './item-types';

const collator = new Intl.Collator(undefined, { numeric: true });

/** A file: an item, or with `problem` one that was skipped. */
export interface Entry {
  readonly path: string;
  readonly repository: string;
  readonly group: ItemGroup;
  /** The same for all versions of an artifact. */
  readonly artifactKey: string;
  /** The text that a search by name looks at, in lower case. */
  readonly words: string;
  readonly item?: RepositoryItem;
  readonly problem?: Message;
  readonly match?: string;
}

/** The highest version comes first. */
export type Versions = readonly [Entry, ...Entry[]];

export type Row =
  | { readonly versions: Versions; readonly mavenGroup?: string }
  | { readonly mavenGroup: string; readonly count: number; readonly isOpen: boolean };

/** The user's own artifacts come before those of `ext`. */
export function entriesOf(items: readonly RepositoryItem[]): Entry[] {
  return items
    .toSorted(
      (one, other) =>
        Number(one.isBuiltIn ?? false) - Number(other.isBuiltIn ?? false) ||
        collator.compare(one.name, other.name) ||
        collator.compare(other.version, one.version),
    )
    .map((item) => {
      const { path, repository, type, name, version, title = '', mavenGroup = '' } = item;
      return {
        path,
        repository,
        item,
        group: itemTypes[type].group,
        artifactKey: `${type} ${name}`,
        words: `${name} ${version} ${title} ${mavenGroup} ${fileNameOf(path)}`.toLowerCase(),
      };
    });
}

export function skippedEntries(skipped: RepositoryOverview['skipped']): Entry[] {
  return skipped.map((file) => ({
    ...file,
    group: 'skipped',
    artifactKey: file.path,
    words: fileNameOf(file.path).toLowerCase(),
  }));
}

export function withWords(entries: readonly Entry[], text: string): Entry[] {
  const matches = wordFilter(text);
  return entries.filter(({ words }) => matches(words));
}

export function withHits(entries: readonly Entry[], hits: readonly SearchHit[]): Entry[] {
  const matches = new Map(hits.map(({ path, match }) => [path, match]));
  return entries
    .filter(({ path }) => matches.has(path))
    .map((entry) => ({ ...entry, match: matches.get(entry.path) }));
}

export function rowsByName(entries: readonly Entry[]): Row[] {
  return byArtifact(entries).map((versions) => ({ versions }));
}

/** Artifacts that are not from a Maven repository are left out. */
export function rowsByMavenGroup(entries: readonly Entry[], isOpen: (mavenGroup: string) => boolean): Row[] {
  return [...Map.groupBy(entries, ({ item }) => item?.mavenGroup ?? '')]
    .filter(([mavenGroup]) => mavenGroup)
    .sort(([one], [other]) => collator.compare(one, other))
    .flatMap(([mavenGroup, members]): Row[] => {
      const artifacts = byArtifact(members).map((versions) => ({ versions, mavenGroup }));
      const heading = { mavenGroup, count: artifacts.length, isOpen: isOpen(mavenGroup) };
      return heading.isOpen ? [heading, ...artifacts] : [heading];
    });
}

export function byArtifact(entries: readonly Entry[]): Versions[] {
  return [...Map.groupBy(entries, ({ artifactKey }) => artifactKey).values()].map(
    (versions) =>
      versions.sort((one, other) => collator.compare(other.item?.version ?? '', one.item?.version ?? '')) as [
        Entry,
        ...Entry[],
      ],
  );
}
