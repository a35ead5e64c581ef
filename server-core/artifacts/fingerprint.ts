import { createHash } from 'node:crypto';
import { realpath } from 'node:fs/promises';
import path from 'node:path';
import { EventLoopYielder } from '../support/event-loop-yielder';
import { statsOf, fileStampOf, namesIn } from './stamp';

const PACKAGES = 'node_modules';
const DEPENDENCY_LIST = /^(package(-lock)?\.json|npm-shrinkwrap\.json|yarn\.lock|pnpm-lock\.yaml)$/;
/**
 * Names whose changes are not a save: version control, and the scratch files of editors and file managers.
 */
const IGNORED_NAME =
  /^(\.(git|hg|svn|idea|vscode|DS_Store)|\.#.*|#.*#|.*~|.*\.(sw[a-px]|tmp|crswap)|.*___jb_\w+___)$/;

export function isEditorFile(name: string): boolean {
  return IGNORED_NAME.test(name);
}

export interface SourceFile {
  readonly path: string;
  readonly stamp: string;
  /** Absent for a link, or anything else that is not a plain file. */
  readonly size?: number;
}

/** A source folder at one moment. */
export interface FolderFingerprint {
  /** Changes with each save. */
  readonly sources: string;
  /** Changes when packages are installed, removed or asked for. */
  readonly dependencies: string;
  /** The folder's `node_modules` folders, always including the top one that npm would create. */
  readonly packageFolders: readonly string[];
  /** The files that `sources` stands for, by their path in the folder. */
  readonly files: ReadonlyMap<string, SourceFile>;
  /** The folders that hold those files, as full paths. Each comes before those inside it. */
  readonly folders: readonly string[];
}

/**
 * Returns `undefined` if the folder is missing. Only the top level of `node_modules` is read, since package
 * managers always touch it. `ignored` lists the server's own folders: if they lie inside a project, each line
 * of the log would otherwise count as a save.
 */
export async function fingerprintFolder(
  folder: string,
  ignored: readonly string[],
  isSkipped: (entry: string) => boolean = () => false,
): Promise<FolderFingerprint | undefined> {
  const root = await realpath(folder).catch(() => undefined);
  if (root === undefined || !statsOf(root)?.isDirectory()) return undefined;
  const skipped = new Set(await Promise.all(ignored.map((each) => realpath(each).catch(() => each))));
  const [sources, dependencies] = [createHash('sha256'), createHash('sha256')];
  const packageFolders = new Set([PACKAGES]);
  const files = new Map<string, SourceFile>();
  const yielder = new EventLoopYielder();
  // The list grows while it is walked.
  const queue = [''];
  for (const parent of queue) {
    for (const name of namesIn(path.join(root, parent)).filter((each) => !IGNORED_NAME.test(each))) {
      const entry = path.posix.join(parent, name);
      const file = path.join(root, entry);
      const stats = statsOf(file);
      await yielder.yieldIfDue();
      if (!stats || skipped.has(file) || isSkipped(entry)) continue;
      if (name === PACKAGES) {
        packageFolders.add(entry);
        dependencies.update(`${entry}\0${await topLevelStampOf(file, yielder)}`);
      } else if (stats.isDirectory()) {
        queue.push(entry);
      } else {
        const stamp = fileStampOf(stats);
        files.set(entry, { path: file, stamp, size: stats.isFile() ? Number(stats.size) : undefined });
        sources.update(`${entry}\0${stamp}`);
        if (DEPENDENCY_LIST.test(name)) dependencies.update(`${entry}\0${stamp}`);
      }
    }
  }
  return {
    sources: sources.digest('base64url'),
    dependencies: dependencies.digest('base64url'),
    packageFolders: [...packageFolders],
    files,
    folders: queue.map((entry) => path.join(root, entry)),
  };
}

async function topLevelStampOf(packages: string, yielder: EventLoopYielder): Promise<string> {
  const stamps: string[] = [];
  for (const name of namesIn(packages).filter((each) => each !== '.cache')) {
    const stats = statsOf(path.join(packages, name));
    if (stats) stamps.push(name, fileStampOf(stats));
    await yielder.yieldIfDue();
  }
  return stamps.join('\0');
}
