import { createHash } from 'node:crypto';
import type { NameAndVersion } from '../../api/application';

const LONGEST_NAME_BYTES = 100;
/** Characters that some system forbids or treats specially, and those that mark the server's own folders. */
const UNSAFE = /[^\p{L}\p{M}\p{N}@+._ -]|^[._ ]|[. ]$|^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))./giu;

/** Turns a text into a folder name that any system takes. Unsafe characters are written as in a URL. */
export function folderNameOf(text: string): string {
  const name = text.replace(UNSAFE, (character) =>
    Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );
  if (name !== '' && Buffer.byteLength(name) <= LONGEST_NAME_BYTES) return name;
  const hash = createHash('sha256').update(text).digest('hex').slice(0, 12);
  return `${Array.from(name).slice(0, 20).join('')}-${hash}`;
}

/** An application's name, with its version if another version that runs beside it has taken that. */
export function freeFolderName({ name, version }: NameAndVersion, taken: readonly string[]): string {
  const isFree = (folder: string): boolean =>
    !taken.some((each) => each.toLowerCase() === folder.toLowerCase());
  for (let attempt = 0; ; attempt++) {
    const folder = folderNameOf([name, version, attempt].slice(0, attempt + 1).join('-'));
    if (isFree(folder)) return folder;
  }
}
