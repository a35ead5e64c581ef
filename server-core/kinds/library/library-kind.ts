import { descriptorTypeOf, parseLibrary, readDescriptor } from '../../artifacts/modular/descriptors';
import { addLibrary } from '../../repository/add-library';
import type { Artifact, RepositoryKind } from '../kind';

interface LibraryArtifact extends Artifact {
  readonly file: string;
}

function isLibraryFile(fileName: string): boolean {
  return descriptorTypeOf(fileName) === 'library';
}

/** A `.libd` file, which names a set of bundles for `Import-Library`. */
export const libraryKind: RepositoryKind<LibraryArtifact> = {
  labels: { library: 'Library' },
  readsInPlace: true,
  isTextFile: isLibraryFile,

  detect: ({ fileName, contents }) => Promise.resolve(!contents && isLibraryFile(fileName)),

  async describe({ place, context }) {
    const { library } = await readDescriptor(place, context, parseLibrary);
    const { name, version } = library;
    return {
      type: 'library',
      name,
      version: version.toString(),
      file: place.path,
      resolverInput: { library },
    };
  },

  async store(library, log, { libraryFolder, repository }) {
    const file = await addLibrary(library, libraryFolder, repository);
    log.write('SPDE3067I', { library: library.name, version: library.version, file });
  },
};
