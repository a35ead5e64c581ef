import { EventEmitter } from 'node:events';
import { problemOf } from '../api/failure';
import { formatTimestamp, RETAINED_ENTRIES, retainRecent, type LogEntry } from '../api/log';
import { severityOf, type Inserts, type LogCode } from '../api/log-codes/catalogue';
import { detailOf, explain, message, type Evidence, type Message } from '../api/message';
import { escapeControls } from '../support/text';

/** Every entry passes through here, on its way to files, standard output and followers. */
export class Log extends EventEmitter<{ entry: [LogEntry] }> {
  private lastId = 0;
  private entries: LogEntry[] = [];

  /** `thread` fills the column where dm Server names a Java thread. */
  as(thread: string): Logger {
    return new Logger(this, thread);
  }

  append(content: Omit<LogEntry, 'id' | 'time'>): void {
    const entry = { id: ++this.lastId, time: Date.now(), ...content };
    this.entries.push(entry);
    if (this.entries.length > 4 * RETAINED_ENTRIES) this.entries = retainRecent(this.entries);
    this.emit('entry', entry);
  }

  /** A line that an application printed. */
  appendOutput(application: string, text: string, stream: 'out' | 'err'): void {
    this.append({ thread: application, severity: stream === 'err' ? 'error' : 'info', text });
  }

  recent(afterId = 0): LogEntry[] {
    return retainRecent(this.entries.filter((entry) => entry.id > afterId));
  }
}

export class Logger {
  constructor(
    private readonly log: Log,
    private readonly thread: string,
  ) {}

  write<Code extends LogCode>(code: Code, inserts: Inserts<Code>, evidence?: Evidence): void {
    this.report(message(code, inserts, evidence));
  }

  report(event: Message): void {
    const { code } = event;
    this.log.append({
      thread: this.thread,
      severity: severityOf(code),
      code,
      text: explain(event).message,
      detail: detailOf(event),
    });
  }

  readonly reportError = (error: unknown): void => this.report(problemOf(error));
}

function labelOf({ code, severity, logger }: LogEntry): string {
  if (code) return `<${code}>`;
  if (logger) return `${logger.name} ${logger.level.charAt(0).toUpperCase()}`;
  return severity === 'error' ? 'System.err E' : 'System.out I';
}

/** Further lines are indented, so nothing that a user wrote can pass for an entry. */
export function formatLogLine(entry: LogEntry): string {
  const { time, thread, text, detail } = entry;
  const lines = [`[${formatTimestamp(time)}] ${thread} ${labelOf(entry)} ${text}`];
  if (detail) lines.push(...detail.split('\n').map((line) => `\t${line}`));
  return `${lines.map(escapeControls).join('\n')}\n`;
}
