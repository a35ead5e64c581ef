import { readdirSync } from 'node:fs';

/**
 * The names that count as a folder's content. The copy and the stamp must agree on them, or a Git commit
 * would cause a redeploy.
 */
export function contentNamesOf(folder: string): string[] {
  return readdirSync(folder).filter((name) => name !== '.git');
}
