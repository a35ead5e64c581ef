import {
  chmodSync,
  closeSync,
  existsSync,
  fstatSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { isMissing } from '../support/files';

/** Logs hold what applications print, secrets included, so only their owner may read them. */
const [FILE_MODE, FOLDER_MODE] = [0o600, 0o700];

export interface RollPolicy {
  readonly maxFileBytes: number;
  /** How many rolled files to keep, besides the current one. */
  readonly keptFiles: number;
  /** The text that starts an entry's first line, and not its further lines; by default `[`. */
  readonly entryStart?: string;
}

/**
 * Appends entries to a file, which is renamed when it is full. Writes are synchronous: an application that
 * outruns the disk then waits at its pipe, and nothing queues up in the core. No handle is kept, so the file
 * may be moved, deleted or shared with another server.
 */
export class RollingFile {
  private lostEntries = 0;
  private hasOpened = false;

  constructor(
    readonly file: string,
    private readonly policy: RollPolicy,
    /** Called once each time writing begins to fail. */
    private readonly onError: (error: unknown) => void,
  ) {}

  private get nextEntry(): string {
    return `\n${this.policy.entryStart ?? '['}`;
  }

  /**
   * Appends whole entries. Never throws: lost entries are counted, and the count is written to the file
   * later.
   */
  append(text: string): void {
    const { lostEntries } = this;
    let rest = Buffer.from(text);
    try {
      if (lostEntries > 0)
        this.write(Buffer.from(`\t${lostEntries} entries could not be written here.\n`), true);
      this.lostEntries = 0;
      let isOverflowing = false;
      while ((rest = rest.subarray(this.write(rest, isOverflowing))).length > 0) isOverflowing = !this.roll();
    } catch (error) {
      this.lostEntries += rest.toString().trimEnd().split(this.nextEntry).length;
      if (lostEntries === 0) this.onError(error);
    }
  }

  /** Writes the entries that fit, and gives their length. An empty file takes one, however long. */
  private write(entries: Buffer, mayOverflow: boolean): number {
    const handle = this.open();
    try {
      const { size } = fstatSync(handle);
      const room = this.policy.maxFileBytes - size;
      let length = entries.length;
      if (length > room && !mayOverflow)
        length = room > 0 ? entries.lastIndexOf(this.nextEntry, room - 1) + 1 : 0;
      if (length === 0 && size === 0) length = entries.indexOf(this.nextEntry) + 1 || entries.length;
      try {
        writeFileSync(handle, entries.subarray(0, length));
      } catch (error) {
        truncateTo(handle, size);
        throw error;
      }
      return length;
    } finally {
      closeSync(handle);
    }
  }

  private open(): number {
    if (!this.hasOpened) closeToOthers(this.file);
    this.hasOpened = true;
    try {
      return openSync(this.file, 'a', FILE_MODE);
    } catch (error) {
      if (!isMissing(error)) throw error;
      mkdirSync(path.dirname(this.file), { recursive: true, mode: FOLDER_MODE });
      return openSync(this.file, 'a', FILE_MODE);
    }
  }

  /** Gives `false` if the file can't be renamed now, as on Windows while an editor has it open. */
  private roll(): boolean {
    const numbered = (number: number): string => `${this.file}.${number}`;
    try {
      renameSync(this.file, numbered(0));
    } catch {
      return false;
    }
    for (const number of rolledNumbersOf(this.file)) {
      if (number < this.policy.keptFiles) renameSync(numbered(number), numbered(number + 1));
      else rmSync(numbered(number), { force: true });
    }
    return true;
  }
}

/** The paths of the file's rolled copies, oldest first. */
export function rolledFilesOf(file: string): string[] {
  return rolledNumbersOf(file).map((number) => `${file}.${number}`);
}

function rolledNumbersOf(file: string): number[] {
  const { dir, base } = path.parse(file);
  const numbers = (existsSync(dir) ? readdirSync(dir) : []).flatMap((name) => numberOf(name, base) ?? []);
  return numbers.sort((one, other) => other - one);
}

/** The number of a rolled file, such as 2 for `trace.log.2`. */
export function numberOf(name: string, current: string): number | undefined {
  const suffix = name.startsWith(`${current}.`) ? name.slice(current.length + 1) : '';
  return /^(0|[1-9]\d{0,3})$/.test(suffix) ? Number(suffix) : undefined;
}

/** For the files of earlier releases, which anyone could read. One that has been opened to a group alone stays so. */
function closeToOthers(file: string): void {
  try {
    for (const each of [...rolledFilesOf(file), file]) {
      const stats = statSync(each, { throwIfNoEntry: false });
      if (stats?.isFile() && stats.mode & 0o004) chmodSync(each, FILE_MODE);
    }
  } catch {
    // Another user's file can't be changed, and may still take the log.
  }
}

/** Undoes a failed write, so that no half line is left. */
function truncateTo(handle: number, size: number): void {
  try {
    ftruncateSync(handle, size);
  } catch {
    // Windows can't shorten a file that is open for appending. The failed write is the error to report.
  }
}
