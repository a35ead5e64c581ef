/** Which package manager a project uses. */
import path from 'node:path';
import coerce from 'semver/functions/coerce';
import { isFile } from '../../../support/files';
import { readText } from '../../../support/text';

export interface PackageManager {
  /** The command. */
  readonly name: string;
  /** The way to call it. Absent for a manager that the server can't drive. */
  readonly dialect?: 'npm' | 'pnpm' | 'yarn' | 'berry';
  /** The versions that understand the project's files. */
  readonly range: string;
  /** The package to fetch with npm, if the PATH has no fitting version. */
  readonly fetched?: { readonly name: string; readonly version: string };
}

export const NPM: PackageManager = { name: 'npm', dialect: 'npm', range: '*' };

/** By the major number of a lock file's format. The last of each list also stands for later formats. */
const PNPM_BY_LOCK = [
  { lock: 5, range: '7', version: '7' },
  { lock: 6, range: '>=8', version: '8' },
  { lock: Infinity, range: '>=9', version: '10' },
] as const;
const BERRY_BY_LOCK = [
  { lock: 6, version: '3' },
  { lock: Infinity, version: '4' },
] as const;

/** `pin` is package.json's `packageManager`. */
export async function detectPackageManager(root: string, pin: string | undefined): Promise<PackageManager> {
  const { detect } = await import('package-manager-detector/detect');
  const where = { cwd: root, stopDir: root };
  const declared = await detect({ ...where, strategies: ['packageManager-field', 'devEngines-field'] });
  const has = (file: string): Promise<boolean> => isFile(path.join(root, file));
  // Beside npm's lock file, another manager's is most often a leftover.
  if (!declared && (await has('package-lock.json')) && !(await has('pnpm-workspace.yaml'))) return NPM;
  const name = (declared ?? (await detect({ ...where, strategies: ['lockfile'] })))?.name ?? 'npm';
  const pinned = coerce(pin?.split(/[@+]/)[1], { includePrerelease: true })?.version;
  const lockFormatIn = async (file: string, pattern: RegExp): Promise<number | undefined> => {
    const [, format] = pattern.exec(await readText(path.join(root, file)).catch(() => '')) ?? [];
    return format === undefined ? undefined : Number(format);
  };
  if (name === 'pnpm')
    return pnpmOf(pinned, await lockFormatIn('pnpm-lock.yaml', /^lockfileVersion: ['"]?(\d+)/m));
  if (name !== 'yarn') return name === 'npm' ? NPM : { name, range: '*' };
  return yarnOf(pinned, await lockFormatIn('yarn.lock', /^__metadata:\n +version: (\d+)/m));
}

function pnpmOf(pinned: string | undefined, lockFormat = Infinity): PackageManager {
  const { range, version } = PNPM_BY_LOCK.find(({ lock }) => lockFormat <= lock) ?? PNPM_BY_LOCK[2];
  return {
    name: 'pnpm',
    dialect: 'pnpm',
    range: pinned ?? range,
    fetched: { name: 'pnpm', version: pinned ?? version },
  };
}

/** Yarn 2 and later, known as Berry, is another program. Only its lock file has a format number. */
function yarnOf(pinned: string | undefined, lockFormat: number | undefined): PackageManager {
  const version = pinned ?? BERRY_BY_LOCK.find(({ lock }) => (lockFormat ?? NaN) <= lock)?.version ?? '1';
  return parseInt(version) === 1
    ? { name: 'yarn', dialect: 'yarn', range: '1', fetched: { name: 'yarn', version } }
    : {
        name: 'yarn',
        dialect: 'berry',
        range: pinned ?? '>=2',
        fetched: { name: '@yarnpkg/cli-dist', version },
      };
}
