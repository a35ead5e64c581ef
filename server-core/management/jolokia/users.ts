import path from 'node:path';
import { getProperties } from 'properties-file';
import { reasonOf } from '../../api/failure';
import type { User } from '../../realm/realm';
import { readText } from '../../support/text';

export const PASSWORD_FILE = 'jmxremote.password';

/**
 * Reads the users from the two files of Java's JMX agent. A user's role is the first word of their line in
 * the access file.
 */
export async function readJmxUsers(folder: string): Promise<User[]> {
  const passwords = await readEntries(path.join(folder, PASSWORD_FILE));
  const access = await readEntries(path.join(folder, 'jmxremote.access'));
  return [...passwords].flatMap(([name, password]) =>
    password ? { name, password, roles: (access.get(name) ?? '').toLowerCase().split(/\s/, 1) } : [],
  );
}

async function readEntries(file: string): Promise<Map<string, string>> {
  const text = await readText(file).catch((error: unknown) => {
    throw new Error(`${path.basename(file)}: ${reasonOf(error)}`, { cause: error });
  });
  return new Map(Object.entries(getProperties(text)).map(([name, value]) => [name, value.trim()]));
}
