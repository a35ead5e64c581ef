import { existsSync } from 'node:fs';
import path from 'node:path';
import { portablePath } from '../../support/files';
import { readText } from '../../support/text';
import type { Layout } from './layout';

const WEBAPP = 'src/main/webapp';

/**
 * The folder whose files the build copies into the WAR unchanged, as a path from the project's root. `undefined` if
 * there is none, or any doubt.
 */
export async function findWebappFolder(layout: Layout): Promise<string | undefined> {
  const modules = await layout.listModules();
  const [module, ...others] = modules.filter((each) => existsSync(path.join(each, WEBAPP)));
  if (module === undefined || (module !== layout.module && others.length > 0)) return undefined;
  return (await mayFilterPages(module, layout))
    ? undefined
    : portablePath(layout.root, path.join(module, WEBAPP));
}

/** A module inherits its settings from the build files above it. */
async function mayFilterPages(folder: string, layout: Layout): Promise<boolean> {
  const { buildFiles, pageFilter } = layout.tool;
  for (const name of buildFiles)
    if (pageFilter.test(await readText(path.join(folder, name)).catch(() => ''))) return true;
  const above = path.dirname(folder);
  return folder !== layout.root && above !== folder && mayFilterPages(above, layout);
}
