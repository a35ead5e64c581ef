import { readdir, readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { failure, reasonOf } from '../api/failure';
import { folderOfPackage } from '../artifacts/modular/node-packages';
import { ifPresent, makeFolder } from '../support/files';

export const templateKinds = ['bundle', 'web', 'par'] as const;
export type TemplateKind = (typeof templateKinds)[number];

/**
 * Copies a template into a new or empty folder, and returns the symbolic name made from the folder's name.
 * In a template `__name__` stands for that name, and `__package__` for the folder of the package of that name.
 */
export async function scaffold(template: string, folder: string): Promise<string> {
  const name = symbolicNameOf(path.basename(folder));
  const fill = (text: string): string =>
    text.replaceAll('__name__', name).replaceAll('__package__', folderOfPackage(name));
  try {
    const present = (await ifPresent(readdir(folder))) ?? [];
    if (present.some((each) => !each.startsWith('.'))) throw new Error('The folder is not empty.');
    for (const entry of await readdir(template, { recursive: true, withFileTypes: true })) {
      if (!entry.isFile()) continue;
      const source = path.join(entry.parentPath, entry.name);
      const target = path.join(folder, fill(path.relative(template, source)));
      await makeFolder(path.dirname(target));
      await writeFile(target, fill(await readFile(source, 'utf8')), { flag: 'wx' });
    }
    return name;
  } catch (error) {
    throw failure('SPCN3005E', { location: folder }, { reason: reasonOf(error) });
  }
}

function symbolicNameOf(folderName: string): string {
  const plain = folderName
    .replace(/\.(jar|par)$/i, '')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '');
  const parts = plain.split('.').map((part) => part.replace(/[^\w-]+/g, '-').replace(/^-+|-+$/g, ''));
  return parts.filter(Boolean).join('.') || 'app';
}
