import path from 'node:path';
import { areSame, hasContent, keyOf, type FileChange } from './file-changes';
import type { Area, FileList } from './file-list';
import { looksLikeCode } from './file-roles';
import type { Placement } from './place-files';
import { hashOf, statsOf } from './walk';

/**
 * How much is copied, the most recently written files first. A copy leaves the old revision's files untouched by a new
 * one that fails. The rest is shared by hard links, so that gigabytes of uploads add nothing to a handover.
 */
const COPY_LIMIT = { bytes: 128 * 2 ** 20, files: 100 };

export interface CarryRules {
  /** Keep the application's version of a data file even if the target came with another. */
  readonly prefersWritten: boolean;
  /** The target's own changes that must not be lost, by their key. */
  readonly targetChanges: ReadonlyMap<string, FileChange>;
}

export interface CarryPlan {
  readonly placements: readonly Placement[];
  /** The target's files that the application had deleted. */
  readonly deletions: readonly Pick<FileChange, 'area' | 'entry' | 'file'>[];
  /** The application's files that the target does not take. */
  readonly rejected: readonly FileChange[];
  /** The target's own changes that a placement overwrites. */
  readonly overwritten: readonly FileChange[];
}

/**
 * Decides what becomes of each change in the target, and changes nothing. The rule is dpkg's for configuration files:
 * the application's version stays unless the artifact has changed the file too.
 */
export async function planCarry(
  changes: readonly FileChange[],
  target: FileList,
  rules: CarryRules,
): Promise<CarryPlan> {
  const areas = new Map(target.isWritable ? target.areas.map((area) => [area.name, area]) : []);
  const carried: Omit<Placement, 'isShared'>[] = [];
  const deletions: CarryPlan['deletions'][number][] = [];
  const rejected: FileChange[] = [];
  const overwritten: FileChange[] = [];
  for (const change of changes) {
    const { entry, written } = change;
    const area = areas.get(change.area);
    if (!area || isBlocked(area, change)) {
      if (hasContent(change)) rejected.push(change);
      continue;
    }
    const destination = path.join(area.folder, entry);
    const shipped = area.entries.get(entry);
    const own = rules.targetChanges.get(keyOf(change));
    if (!written) {
      if (shipped && areSame(shipped, change.shipped) && !own)
        deletions.push({ area: area.name, entry, file: destination });
    } else if (written.kind === 'folder') {
      carried.push({ change, destination });
    } else if (isInConflict(change, area, rules)) {
      if (!(await hasSameContent(change, destination))) rejected.push(change);
    } else {
      if (own?.written && !(await hasSameContent(change, destination))) overwritten.push(own);
      carried.push({ change, destination });
    }
  }
  return { placements: withinCopyLimit(carried), deletions, rejected, overwritten };
}

function isInConflict(change: FileChange, area: Area, { prefersWritten }: CarryRules): boolean {
  const shipped = area.entries.get(change.entry);
  const isCode = looksLikeCode(change.entry);
  if (change.isUncertain) return isCode || statsOf(path.join(area.folder, change.entry)) !== undefined;
  return shipped !== undefined && !areSame(shipped, change.shipped) && (isCode || !prefersWritten);
}

/** The target has a file or a link where the change needs a folder, or the other way round. */
function isBlocked({ folder }: Area, { entry, written, shipped }: FileChange): boolean {
  const present = statsOf(path.join(folder, entry));
  if (present && present.isDirectory() !== ((written ?? shipped)?.kind === 'folder')) return true;
  for (let parent = path.posix.dirname(entry); parent !== '.'; parent = path.posix.dirname(parent))
    if (statsOf(path.join(folder, parent))?.isDirectory() === false) return true;
  return false;
}

async function hasSameContent({ file, written }: FileChange, other: string): Promise<boolean> {
  const stats = statsOf(other);
  if (written?.kind !== 'file' || !stats?.isFile() || stats.size !== written.size) return false;
  return (await hashOf(file, written.size)) === (await hashOf(other, written.size));
}

function withinCopyLimit(carried: readonly Omit<Placement, 'isShared'>[]): Placement[] {
  const timeOf = ({ change: { written } }: (typeof carried)[number]): number =>
    written?.kind === 'file' ? written.mtimeMs : 0;
  const room = { ...COPY_LIMIT };
  return carried
    .toSorted((one, other) => timeOf(other) - timeOf(one))
    .map((each) => {
      const { written } = each.change;
      if (written?.kind !== 'file') return { ...each, isShared: false };
      if (room.files === 0 || written.size > room.bytes) return { ...each, isShared: true };
      room.files -= 1;
      room.bytes -= written.size;
      return { ...each, isShared: false };
    });
}
