/** Decides which files go into a package. */
import { execFile } from 'node:child_process';
import { cp, readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { promisify } from 'node:util';
import { installationAt } from '../../server-core/support/installation';
import { fileTypes } from './identity';

const SHIPPED = /^(\/(dist|resources|docs\/images)(\/.*)?|\/docs(\/.*\.md)?|\/package\.json|\/LICENSE|)$/;

/** Takes a path from the project's root. Every dependency is built into `dist`. */
export function isLeftOut(file: string): boolean {
  return !SHIPPED.test(file);
}

/** Adds the files that a checkout doesn't have to the packaged copy of the app. */
export async function completeApp(app: string, platform: string): Promise<void> {
  const { cli, jvmRuntime, packagedCommand } = installationAt(app);
  // The JVM's runtime is included, so that Java applications run with no network.
  const { stdout } = await promisify(execFile)(process.execPath, [cli, 'prepare-java']);
  const runtime = stdout.trim();
  await cp(runtime, path.join(jvmRuntime, path.basename(runtime)), { recursive: true });

  const suffix = platform === 'win32' ? '.cmd' : '';
  await cp(path.join('electron/packaging/bin', `dm-studio${suffix}`), packagedCommand + suffix);
  if (platform === 'linux') await writeFile(path.join(app, 'dm-studio-types.xml'), sharedMimeInfo());

  const file = path.join(app, 'package.json');
  const whole = JSON.parse(await readFile(file, 'utf8')) as object;
  await writeFile(file, JSON.stringify({ ...whole, scripts: undefined, devDependencies: undefined }));
}

function sharedMimeInfo(): string {
  const types = fileTypes.map(
    ({ extension, name, mediaType, parent }) =>
      `  <mime-type type="${mediaType}"><comment>${name}</comment><sub-class-of type="${parent}"/><glob pattern="*.${extension}"/></mime-type>\n`,
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">\n${types.join('')}</mime-info>\n`;
}
