import { readdirSync } from 'node:fs';

/** What counts as a folder's content. The copy and the stamp must agree, or a commit would cause a redeploy. */
export function contentNamesOf(folder: string): string[] {
  return readdirSync(folder).filter((name) => name !== '.git');
}
