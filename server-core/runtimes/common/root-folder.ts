import { stat } from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import { failure } from '../../api/failure';
import { ifPresent } from '../../support/files';
import type { StartContext } from '../runtime';

/** The application's top folder in the revision's content: `.`, or the folder that its archive wrapped it in. */
export const rootSchema = z
  .string()
  .refine(
    (root) => !path.isAbsolute(root) && !root.split(/[\\/]/).includes('..'),
    'Expected a folder inside the revision',
  );

/** Throws if something other than the server has removed the folder. */
export async function findRoot(root: string, { revision }: StartContext): Promise<string> {
  const folder = path.join(revision.content, root);
  if (!(await ifPresent(stat(folder)))) throw failure('SPDE0045E', { location: folder });
  return folder;
}
