import { EXT_REPOSITORY } from '../api/repository';
import { EXT_BUNDLES, EXT_LIBRARIES } from '../ext';
import { headersOfBundle, headersOfLibrary } from '../ext/manifests';
import { parsedArtifactOf, type Listing } from './listing';
import { RepositorySnapshot, type Entry } from './snapshot';

let snapshot: RepositorySnapshot | undefined;

/** The `ext` repository. Its entries have no file, so each has a path of the form `ext:name/version`. */
export function extSnapshot(): RepositorySnapshot {
  return (snapshot ??= new RepositorySnapshot([
    ...EXT_BUNDLES.map((definition) => {
      const { name, version, title, note } = definition;
      const facts = {
        type: 'bundle',
        runtime: 'java',
        headers: headersOfBundle(definition),
        isExt: true,
      } as const;
      return entryOf({ type: 'bundle', name, version, title, facts, inner: [] }, note);
    }),
    ...EXT_LIBRARIES.map((library) => {
      const { name, version, title, note } = library;
      return entryOf({ type: 'library', name, version, title, headers: headersOfLibrary(library) }, note);
    }),
  ]));
}

function entryOf(listing: Listing, note: string | undefined): Entry {
  const path = `${EXT_REPOSITORY}:${listing.name}/${listing.version}`;
  const { bundle, library } = parsedArtifactOf(listing, path);
  return {
    path,
    stamp: path,
    repository: EXT_REPOSITORY,
    note,
    listing,
    bundle,
    library: library && { ...library, isExt: true },
  };
}
