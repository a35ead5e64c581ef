import { EventEmitter } from 'node:events';
import { stripVTControlCharacters } from 'node:util';
import type { LogEntry, LoggerInfo, TraceLevel, TraceLevels } from '../api/log';
import { BatchedFiles } from './batched-files';
import { formatTraceLine, type Log, type TraceRecord } from './log';
import { traceFileIn } from './log-files';
import type { RollPolicy } from './rolling-file';
import { isLevelEnabled, levelFor } from './trace-levels';
import { Trickle } from './trickle';

/** An application that names a logger after each request must not grow the core. */
const MOST_LOGGERS = 1000;
const BATCH_MS = 10;
const STANDARD_STREAM = /^System\.(out|err)$/;

export interface TraceSettings {
  readonly directory: string;
  readonly global: RollPolicy & { readonly levels: TraceLevels };
  readonly trickle: { readonly windowSize: number; readonly levels: TraceLevels };
}

export interface TracedApplication {
  readonly name: string;
  readonly version: string;
  /** The levels from the Application-TraceLevels header. */
  readonly levels?: TraceLevels;
}

/** Where one application's output goes. */
export interface ApplicationTrace {
  readonly print: (text: string, stream: 'out' | 'err', asPrinted?: string) => void;
  readonly log: (logger: string, level: TraceLevel, text: string) => void;
}

type Thresholds = Readonly<Record<'global' | 'own' | 'trickle', TraceLevel | undefined>>;

/**
 * Sends each record to the files and the trickle window whose levels allow it. Emits `change` when `loggers`
 * changes.
 */
export class Trace extends EventEmitter<{ change: [] }> {
  readonly trickle: Trickle;
  /** Levels that were set while running. */
  private changed: TraceLevels = {};
  private readonly seen = new Set<string>();
  private readonly files: BatchedFiles;
  private readonly globalFile: string;
  private readonly thresholdsOfServer = this.thresholdsWith({});

  constructor(
    private readonly settings: TraceSettings,
    private readonly log: Log,
  ) {
    super();
    this.trickle = new Trickle(settings.trickle.windowSize);
    this.files = new BatchedFiles(settings.global, log, BATCH_MS);
    this.globalFile = traceFileIn(settings.directory);
    log.on('trace', this.traceServer);
  }

  get globalLevels(): TraceLevels {
    return { ...this.settings.global.levels, ...this.changed };
  }

  /**
   * Lists the patterns that have a level and the loggers that have written, each with its level in the global
   * trace.
   */
  get loggers(): LoggerInfo[] {
    const levels = this.globalLevels;
    const names = new Set([...Object.keys(levels), ...this.seen]);
    return [...names].sort().map((name) => ({ name, level: thresholdIn([levels], name) }));
  }

  /**
   * Sets a level for the global and application traces until the server stops. `undefined` restores the
   * configured level.
   */
  setLevel(pattern: string, level: TraceLevel | undefined): void {
    const others = Object.entries(this.changed).filter(([each]) => each !== pattern);
    this.changed = Object.fromEntries(level ? [...others, [pattern, level]] : others);
    this.emit('change');
  }

  of(application: TracedApplication): ApplicationTrace {
    const { name: thread, levels = {} } = application;
    const file = traceFileIn(this.settings.directory, application);
    const thresholdsOf = this.thresholdsWith(levels);
    const write = (
      source: string,
      level: TraceLevel,
      text: string,
      more?: Pick<LogEntry, 'logger' | 'detail' | 'coloured'>,
    ): void => {
      const record = { time: Date.now(), thread, source, level, text, detail: more?.detail };
      if (this.route(record, thresholdsOf(source), file))
        this.log.append({ thread, severity: severityOf(level), text, ...more });
    };
    return {
      print(text, stream, asPrinted = text) {
        const level = stream === 'err' ? 'error' : 'info';
        if (!asPrinted.includes('\x1b')) return write(`System.${stream}`, level, text);
        // The files stay plain, so that a search of them is not misled by a colour within a phrase.
        write(`System.${stream}`, level, stripVTControlCharacters(text), { coloured: asPrinted });
      },
      log(name, level, written) {
        const [text = '', ...rest] = written.split('\n');
        write(name, level, text, { logger: { name, level }, detail: rest.join('\n') || undefined });
      },
    };
  }

  close(): void {
    this.log.off('trace', this.traceServer);
    this.files.flush();
  }

  private readonly traceServer = (record: TraceRecord): void =>
    void this.route(record, this.thresholdsOfServer(record.source));

  /** Returns whether the record went to a file. */
  private route(record: TraceRecord, { global, own, trickle }: Thresholds, ownFile?: string): boolean {
    const isGlobal = isLevelEnabled(global, record.level);
    const isOwn = ownFile !== undefined && isLevelEnabled(own, record.level);
    if (isLevelEnabled(trickle, record.level)) this.trickle.add(record);
    if (!isGlobal && !isOwn) return false;
    const line = formatTraceLine(record);
    if (isGlobal) this.files.add(this.globalFile, line);
    if (isOwn) this.files.add(ownFile, line);
    return true;
  }

  /**
   * Caches each logger's thresholds. Matching patterns for each of 100,000 lines a second would cost more
   * than writing them.
   */
  private thresholdsWith(header: TraceLevels): (source: string) => Thresholds {
    const known = new Map<string, Thresholds>();
    let knownFor: TraceLevels | undefined;
    return (source) => {
      const { changed, settings, seen } = this;
      if (knownFor !== changed || known.size > MOST_LOGGERS) known.clear();
      knownFor = changed;
      let thresholds = known.get(source);
      if (thresholds) return thresholds;
      const global = this.globalLevels;
      thresholds = {
        global: thresholdIn([global], source),
        own: thresholdIn(
          Object.keys(header).length > 0 ? [{ ...header, ...changed }, global] : [global],
          source,
        ),
        trickle: thresholdIn([settings.trickle.levels], source),
      };
      known.set(source, thresholds);
      if (!seen.has(source) && seen.size < MOST_LOGGERS) {
        seen.add(source);
        this.emit('change');
      }
      return thresholds;
    };
  }
}

/**
 * The level from the first set that has a match. An application's standard output and error are kept unless a
 * pattern more specific than `*` says otherwise.
 */
function thresholdIn(sets: readonly TraceLevels[], source: string): TraceLevel | undefined {
  const streamDefault: TraceLevels = STANDARD_STREAM.test(source) ? { '*': 'info' } : {};
  return sets
    .map((levels) => levelFor({ ...levels, ...streamDefault }, source))
    .find((level) => level !== undefined);
}

function severityOf(level: TraceLevel): LogEntry['severity'] {
  return level === 'error' ? 'error' : level === 'warn' ? 'warning' : 'info';
}
