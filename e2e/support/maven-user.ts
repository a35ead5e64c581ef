import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { onTestFinished, vi } from 'vitest';
import type { Files } from './files';
import { mirrorXml, shareCaches, startMirror, userIn } from './maven';
import { scratch } from './scratch';

/** Makes this process a user with these Maven settings and no `mvn`, until the test ends. Returns the user's folder. */
export async function becomeUser(
  settings: string,
  { hasTools = true, javaHome = undefined as string | undefined } = {},
) {
  const home = scratch();
  const variables = await userIn(home, settings, javaHome);
  if (hasTools) await shareCaches(home);
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
  return home;
}

export async function mirrorForTest(...parameters: Parameters<typeof startMirror>) {
  const mirror = await startMirror(...parameters);
  onTestFinished(async () => void (await mirror.close()));
  return mirror;
}

/** A user whose Maven finds only these files. */
export async function becomeUserOf(files: Files, intercept?: Parameters<typeof startMirror>[1]) {
  const mirror = await mirrorForTest(files, intercept);
  return { ...mirror, home: await becomeUser(mirrorXml(mirror.url)) };
}

/** Every file below the home's repository, hidden ones included. */
export function repositoryFilesOf({ home }: { home: string }) {
  const root = path.join(home, 'repository');
  const entries = existsSync(root) ? readdirSync(root, { recursive: true, withFileTypes: true }) : [];
  return entries.flatMap((entry) => (entry.isFile() ? entry.name : [])).sort();
}
