import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { identityOfFileName } from '../../artifacts/context-path';

/** The name of a later `##` version beside the file. Versions are compared as text, as Tomcat compares them. */
export async function findLaterVersion(file: string): Promise<string | undefined> {
  if (!path.basename(file).includes('##')) return undefined;
  const own = identityOfFileName(path.basename(file));
  const siblings = await readdir(path.dirname(file)).catch(() => []);
  return siblings.find((sibling) => {
    const { name, version } = identityOfFileName(sibling);
    return name === own.name && version > own.version;
  });
}
