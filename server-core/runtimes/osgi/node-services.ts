import { readdir, readFile } from 'node:fs/promises';
import path from 'node:path';

const REGISTRATION = /\bregisterService\s*\(\s*(?:(['"`])([^'"`$\n]+)\1\s*,)?/g;
const SCRIPT = /\.[cm]?js$/;
const MOST_SCRIPTS = 500;

/** No header declares a Node bundle's services, so they are read from the `registerService` calls in its scripts. */
export async function servicesRegisteredIn(root: string): Promise<Set<string | undefined>> {
  const names = new Set<string | undefined>();
  let scripts = 0;
  // The list grows while it is walked.
  const folders = [root];
  for (const folder of folders) {
    for (const child of await readdir(folder, { withFileTypes: true }).catch(() => [])) {
      const file = path.join(folder, child.name);
      if (child.isDirectory() && child.name !== 'node_modules') folders.push(file);
      if (!child.isFile() || !SCRIPT.test(child.name) || ++scripts > MOST_SCRIPTS) continue;
      for (const [, , name] of (await readFile(file, 'utf8').catch(() => '')).matchAll(REGISTRATION))
        names.add(name);
    }
  }
  return names;
}
