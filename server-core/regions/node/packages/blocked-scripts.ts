/** npm 12, pnpm 10 and later Yarns run a package's install script only if the project has approved it. */
import path from 'node:path';
import { z } from 'zod';
import { readText } from '../../../support/text';
import type { PackageManager } from './package-manager';

const pnpmStateSchema = z.object({ ignoredBuilds: z.array(z.string()) });

/** The names of the packages whose scripts an install has not run. `output` is what that install printed. */
export async function findBlockedScripts(
  { dialect }: PackageManager,
  root: string,
  output: readonly string[],
): Promise<string[]> {
  const captured = (pattern: RegExp): string[] => output.flatMap((line) => pattern.exec(line)?.[1] ?? []);
  // npm 11 lists the same packages as a notice, and runs their scripts.
  const hasNpmBlocked = output.some((line) => /^npm warn .*install scripts blocked/.test(line));
  const packages =
    dialect === 'pnpm'
      ? await readPnpmState(root)
      : captured(
          hasNpmBlocked
            ? /^npm warn [\w-]+-scripts {2,}(\S+) \(/
            : /YN0004: (?:│ )?(\S+) lists build scripts/,
        );
  return [...new Set(packages.map((each) => each.replace(/(?<=.)@.*/, '')))];
}

/** pnpm's words change from one version to the next, and its record of the install does not. */
async function readPnpmState(root: string): Promise<string[]> {
  try {
    const text = await readText(path.join(root, 'node_modules', '.modules.yaml'));
    return pnpmStateSchema.parse((await import('yaml')).parse(text)).ignoredBuilds;
  } catch {
    return [];
  }
}
