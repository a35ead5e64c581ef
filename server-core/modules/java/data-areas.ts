import { createHash } from 'node:crypto';
import path from 'node:path';
import { isSymbolicName } from '../../osgi/names';
import type { RevisionWiring } from '../provision/revision-wiring';
import { isJava } from './installations';

const LONGEST_NAME = 120;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/**
 * The folder that `getDataFile` gives each of a revision's Java bundles, by installation id. A member of another
 * application is left to that application.
 */
export function dataAreasOf(
  { bundles, memberBundles }: RevisionWiring,
  dataFolders: { readonly application: string; readonly shared: string },
): Record<string, string> {
  const members = new Set(memberBundles);
  return Object.fromEntries(
    bundles
      .filter((each) => isJava(each) && !each.isExtension && (members.has(each) || each.isDependency))
      .map((each) => {
        const parent = each.isDependency ? dataFolders.shared : dataFolders.application;
        return [each.id, path.join(parent, 'bundles', folderNameOf(each.bundle.name))];
      }),
  );
}

/** A name that no system would take for a folder's is made plain, and kept apart from others by its digest. */
function folderNameOf(name: string): string {
  if (isSymbolicName(name) && name.length <= LONGEST_NAME && !WINDOWS_DEVICE.test(name)) return name;
  const digest = createHash('sha256').update(name).digest('hex').slice(0, 12);
  return `${name.replace(/[^\w-]/g, '_').slice(0, LONGEST_NAME / 2)}~${digest}`;
}
