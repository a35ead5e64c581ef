import type { FolderFingerprint } from '../../artifacts/fingerprint';
import type { ApplicationRecord } from '../storage/journal';

export type Observation =
  | { readonly state: 'unchanged' | 'changing' }
  /** `before` is the folder as the running revision took it. It is unknown until a poll has seen that. */
  | { readonly state: 'saved'; readonly before?: FolderFingerprint; readonly after: FolderFingerprint };

/** Tells from one folder's polls when a save is complete, which is when two in a row agree. Each save is reported once. */
export class SaveDetector {
  private previous?: FolderFingerprint;
  private deployed?: FolderFingerprint;
  private reported?: { readonly fingerprint: FolderFingerprint; readonly record: ApplicationRecord };

  /** `current` is absent if the folder is missing. */
  observe(record: ApplicationRecord, current: FolderFingerprint | undefined): Observation {
    const { previous, reported } = this;
    const isDeployed = (each?: FolderFingerprint): boolean => each?.sources === record.watchedStamp;
    this.previous = current;
    this.deployed = [this.deployed, reported?.fingerprint, current].find(isDeployed);
    // A failed deployment is tried again after another save, or a change to the application such as new settings.
    const isReported = current?.sources === reported?.fingerprint.sources && record === reported?.record;
    if (!current || isDeployed(current) || isReported) return { state: 'unchanged' };
    if (current.sources !== previous?.sources) return { state: 'changing' };
    this.reported = { fingerprint: current, record };
    return { state: 'saved', before: this.deployed, after: current };
  }
}
