import { EventEmitter } from 'node:events';
import { problemOf } from '../api/failure';
import { formatTimestamp, RETAINED_ENTRIES, retainRecent, type LogEntry, type TraceLevel } from '../api/log';
import { severityOf, type Inserts, type LogCode } from '../api/log-codes/catalogue';
import { detailOf, explain, message, type Evidence, type Message } from '../api/message';
import { SERVER_DOMAIN } from '../api/object-name';
import { escapeControls } from '../support/text';

const TRACE_LEVELS = { error: 'error', warning: 'warn', info: 'info' } as const;

export interface TraceRecord extends Pick<LogEntry, 'time' | 'thread' | 'text' | 'detail'> {
  /** The logger's name. */
  readonly source: string;
  readonly level: TraceLevel;
}

/** Every entry passes through here, on its way to files, standard output and followers. */
export class Log extends EventEmitter<{ entry: [LogEntry]; message: [Message]; trace: [TraceRecord] }> {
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

  recent(afterId = 0): LogEntry[] {
    return retainRecent(this.entries.filter((entry) => entry.id > afterId));
  }
}

export class Logger {
  constructor(
    private readonly log: Log,
    private readonly thread: string,
    private readonly observer?: (event: Message) => void,
  ) {}

  /** A logger that writes as this one does, and also hands each message to `observer`. */
  observedBy(observer: ((event: Message) => void) | undefined): Logger {
    return new Logger(this.log, this.thread, observer);
  }

  write<Code extends LogCode>(code: Code, inserts: Inserts<Code>, evidence?: Evidence): void {
    this.report(message(code, inserts, evidence));
  }

  report(event: Message): void {
    const { code } = event;
    const [severity, text, detail] = [severityOf(code), explain(event).message, detailOf(event)];
    this.log.append({ thread: this.thread, severity, code, text, detail });
    this.trace(TRACE_LEVELS[severity], `<${code}> ${text}`, detail);
    this.log.emit('message', event);
    this.observer?.(event);
  }

  readonly reportError = (error: unknown): void => this.report(problemOf(error));

  /** Records a detail of the server's inner workings, in the trace only. */
  trace(level: TraceLevel, text: string, detail?: string): void {
    const { thread } = this;
    this.log.emit('trace', {
      time: Date.now(),
      thread,
      source: `${SERVER_DOMAIN}.${thread}`,
      level,
      text,
      detail,
    });
  }
}

/** Formats an entry that has a log code. */
export function formatLogLine(entry: LogEntry): string {
  return formatEntry(entry, `<${entry.code ?? ''}>`);
}

export function formatTraceLine(record: TraceRecord): string {
  return formatEntry(record, `${asWord(record.source)} ${record.level.charAt(0).toUpperCase()}`);
}

/** Further lines are indented, so nothing that a user wrote can pass for an entry. */
function formatEntry(
  { time, thread, text, detail }: Omit<TraceRecord, 'source' | 'level'>,
  label: string,
): string {
  const first = `[${formatTimestamp(time)}] ${asWord(thread)} ${label} ${escapeControls(text)}\n`;
  if (!detail) return first;
  return (
    first +
    detail
      .split('\n')
      .map((line) => `\t${escapeControls(line)}\n`)
      .join('')
  );
}

/** Replaces the spaces in a name, since spaces separate the columns. */
export function asWord(name: string): string {
  return /^[!-~]*$/.test(name) ? name : escapeControls(name).replace(/\s/g, '_');
}
