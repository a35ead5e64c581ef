/** The package `com.acme.greet` is the folder `com/acme/greet`. */
export function folderOfPackage(name: string): string {
  return name.replaceAll('.', '/');
}

/** In order of preference. */
export const INDEX_FILES = ['index.js', 'index.mjs', 'index.cjs'];

export function indexFilesOf(folder: string): string[] {
  return INDEX_FILES.map((file) => `${folder}/${file}`);
}
