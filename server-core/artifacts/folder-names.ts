import { readdir } from 'node:fs/promises';

/** What counts as a folder's content. The copy and the stamp must agree, or a commit would cause a redeploy. */
export async function contentNamesOf(folder: string): Promise<string[]> {
  return (await readdir(folder)).filter((name) => name !== '.git');
}
