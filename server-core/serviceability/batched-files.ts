import type { Log } from './log';
import { openLogFile } from './log-files';
import type { RollingFile, RollPolicy } from './rolling-file';

const LONGEST_BATCH = 256 * 1024;

/** Gathers lines for any number of files, since a write for each line would cost more than the line. */
export class BatchedFiles {
  private readonly batches = new Map<string, { text: string }>();
  private readonly files = new Map<string, RollingFile>();
  private scheduled?: NodeJS.Timeout;

  constructor(
    private readonly policy: RollPolicy,
    private readonly log: Log,
    private readonly batchMs: number,
  ) {}

  add(file: string, line: string): void {
    const batch = this.batches.get(file);
    if (!batch) this.batches.set(file, { text: line });
    else if ((batch.text += line).length > LONGEST_BATCH) return this.flush();
    this.scheduled ??= setTimeout(() => this.flush(), this.batchMs);
  }

  flush(): void {
    clearTimeout(this.scheduled);
    this.scheduled = undefined;
    // Take the batches first, since a failed write is logged and so adds a line to the next batch.
    const batches = [...this.batches];
    this.batches.clear();
    for (const [path, { text }] of batches) {
      const file = this.files.get(path) ?? openLogFile(path, this.policy, this.log);
      this.files.set(path, file);
      file.append(text);
    }
  }
}
