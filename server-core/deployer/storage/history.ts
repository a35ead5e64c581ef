/** How an application's record moves from one revision to another. */
import { isSameSource } from '../../api/application';
import { failure } from '../../api/failure';
import { NO_SETTINGS, withChange, type SettingsChange } from '../../api/run-settings';
import { currentRevisionOf, type ApplicationRecord, type RevisionRecord } from './journal';

/** How many revisions are kept, the current one included. */
const KEPT_REVISIONS = 5;

export function revisionsOf(record: ApplicationRecord): RevisionRecord[] {
  return [record, ...record.history];
}

export function revisionIdsOf(record: ApplicationRecord): string[] {
  return revisionsOf(record).map(({ revision }) => revision);
}

/** The number and the history of a new revision. */
export function nextRevisionHistory(
  predecessor: ApplicationRecord | undefined,
): Pick<ApplicationRecord, 'number' | 'history'> {
  if (!predecessor) return { number: 1, history: [] };
  return {
    number: Math.max(...revisionsOf(predecessor).map(({ number }) => number)) + 1,
    history: [currentRevisionOf(predecessor), ...predecessor.history].slice(0, KEPT_REVISIONS - 1),
  };
}

/** A change that names a redeploy mode also makes the server forget why an overlap went wrong. */
export function changedSettings(
  record: ApplicationRecord | undefined,
  change: SettingsChange | undefined,
): Pick<ApplicationRecord, 'settings' | 'needsHandover'> {
  return {
    settings: withChange(record?.settings ?? NO_SETTINGS, change),
    needsHandover: change?.redeploy ? undefined : record?.needsHandover,
  };
}

/** The revision that is left stays in the history, so a rollback can be undone by its number. */
export function rolledBack(record: ApplicationRecord, number?: number): ApplicationRecord {
  const { id, dataFolder, needsHandover, history, settings } = record;
  const target = history.find((each) =>
    number === undefined ? !each.wasRolledBack : each.number === number,
  );
  if (!target) throw failure('SPDE3073E', { application: record.name }, { reason: whyNot(record, number) });
  const left = { ...currentRevisionOf(record), wasRolledBack: target.number < record.number || undefined };
  return {
    id,
    ...target,
    wasRolledBack: undefined,
    history: [left, ...history.filter((each) => each !== target)],
    settings,
    dataFolder,
    needsHandover,
    watchedStamp: isSameSource(target.source, record.source) ? record.watchedStamp : undefined,
  };
}

function whyNot(record: ApplicationRecord, number: number | undefined): string {
  if (number === undefined) return 'It has no earlier revision.';
  if (number === record.number) return `Revision ${number} is the current one.`;
  const kept = revisionsOf(record)
    .map((each) => each.number)
    .sort((one, other) => one - other);
  return `It has no revision ${number}, only ${kept.join(', ')}.`;
}
