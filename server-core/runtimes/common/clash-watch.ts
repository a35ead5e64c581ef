import type { Evidence } from '../../api/message';
import type { Tracer } from '../../regions/jvm/jvm-process';

const CLASH = /\b(BindException|OverlappingFileLockException|Address already in use)\b/;

/** Notices a starting application that only logs its failure to get a port or a lock, and then carries on without. */
export class ClashWatch {
  private clash?: Evidence;

  /** `isOverlapping` is true if a revision that this one replaces still runs. */
  constructor(private isOverlapping: boolean) {}

  watch({ print, log }: Tracer): Tracer {
    return {
      print: (line, stream) => {
        this.read(line);
        print(line, stream);
      },
      log: (logger, level, text) => {
        if (level === 'error' || level === 'warn') this.read(text);
        log(logger, level, text);
      },
    };
  }

  /** Ends the watch, and gives the first clash. */
  finish(): Evidence | undefined {
    this.isOverlapping = false;
    return this.clash;
  }

  private read(text: string): void {
    if (!this.isOverlapping || this.clash) return;
    const reason = text.split('\n').findLast((line) => CLASH.test(line));
    if (reason) this.clash = { reason: reason.trim().replace(/^Caused by: /, ''), detail: text };
  }
}
