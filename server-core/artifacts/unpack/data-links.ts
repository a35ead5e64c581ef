/**
 * Tells data from code at the far end of a link. Data stays where it is, so that writes reach it. Code is copied,
 * since it must find the application's packages above it.
 */
import { existsSync, opendirSync, type Dirent } from 'node:fs';
import path from 'node:path';

/** The search for code in a folder reads no more entries than this, the shallowest first. */
const MOST_ENTRIES = 1000;
const CODE_FILE = /\.([cm]?[jt]s|[jt]sx|node|wasm|vue|svelte|class|jar|jsp[xf]?|tagx?)$/i;
/** Files that say how the application is built or run. npm would rewrite some of them through a link. */
const PROJECT_FILE =
  /^(\..*|package(-lock)?\.json|npm-shrinkwrap\.json|yarn\.lock|pnpm-.*\.yaml|[jt]sconfig.*\.json|(web|context)\.xml|MANIFEST\.MF)$/i;
const CODE_PLACE = /(^|\/)node_modules(\/|$)|^(WEB|META)-INF$|^WEB-INF\/(lib|classes)(\/|$)/i;
/** Folders with these names are not searched, so that one uploaded script can't turn them into code. */
const DATA_NAME = /^\.?(data|uploads?|files|media|attachments|storage|logs?|tmp|cache)$/i;
const MODULE_FILES = ['package.json', 'index.js'];

/** `entry` is the link's name in the artifact. `target` is absolute, and need not exist. */
export function leadsToData(entry: string, target: string, isFolder: boolean): boolean {
  const name = path.posix.basename(entry);
  if (CODE_PLACE.test(entry)) return false;
  if (!isFolder) return !PROJECT_FILE.test(name) && !CODE_FILE.test(name) && !CODE_FILE.test(target);
  if (MODULE_FILES.some((file) => existsSync(path.join(target, file)))) return false;
  return DATA_NAME.test(name) || !holdsCode(target);
}

function holdsCode(folder: string): boolean {
  let entries = 0;
  // The list grows while it is walked.
  const queue = [folder];
  for (const parent of queue) {
    for (const child of childrenOf(parent)) {
      if (++entries > MOST_ENTRIES) return false;
      if (child.name === 'node_modules' || (!child.isDirectory() && CODE_FILE.test(child.name))) return true;
      if (child.isDirectory() && child.name !== '.git') queue.push(path.join(parent, child.name));
    }
  }
  return false;
}

/** Reads lazily, since a folder of uploads may be huge. An unreadable folder, such as `lost+found`, counts as empty. */
function* childrenOf(folder: string): Generator<Dirent> {
  try {
    const listing = opendirSync(folder);
    try {
      for (let child = listing.readSync(); child; child = listing.readSync()) yield child;
    } finally {
      listing.closeSync();
    }
  } catch {
    return;
  }
}
