import { once } from 'node:events';
import { appendFileSync, mkdirSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import path from 'node:path';
import { createStream } from 'rotating-file-stream';
import { reasonOf } from '../api/failure';
import type { LogEntry } from '../api/log';
import { ifPresent } from '../support/files';
import { formatLogLine, type Log } from './log';

const SERVER_LOG = 'server.log';
const TRACE = 'trace.log';
/** Beyond this backlog the trace drops lines and says how many, so that memory stays bounded. */
const TRACE_BACKLOG_BYTES = 16 * 2 ** 20;

export interface LogDirectories {
  readonly logs: string;
  readonly trace: string;
}

/** Coded lines are few and are written at once, so they survive a crash. Returns how to stop. */
export function writeServerLog(log: Log, directory: string): () => void {
  const file = path.join(directory, SERVER_LOG);
  let isFailing = false;
  const write = (entry: LogEntry): void => {
    if (!entry.code) return;
    try {
      mkdirSync(directory, { recursive: true });
      appendFileSync(file, formatLogLine(entry));
      isFailing = false;
    } catch (error) {
      if (isFailing) return;
      isFailing = true;
      log.as('log').write('SPKE3001W', { file }, { reason: reasonOf(error) });
    }
  };
  log.on('entry', write);
  return () => log.off('entry', write);
}

/** Writes what applications print, rolling over at 100 MB and keeping four files. Returns how to stop. */
export function writeTrace(log: Log, directory: string): () => Promise<void> {
  const stream = createStream(TRACE, { path: directory, size: '100M', rotate: 4 });
  let batch = '';
  let dropped = 0;
  let scheduled: NodeJS.Immediate | undefined;
  // The stream makes a system call for each write, so a turn of the event loop goes in as one.
  const flush = (): void => {
    clearImmediate(scheduled);
    scheduled = undefined;
    if (dropped > 0) batch += `\t${dropped} lines came faster than the disk and were dropped.\n`;
    if (batch && !stream.errored) stream.write(batch);
    batch = '';
    dropped = 0;
  };
  const write = (entry: LogEntry): void => {
    if (entry.code) return;
    if (stream.writableLength > TRACE_BACKLOG_BYTES) dropped += 1;
    else batch += formatLogLine(entry);
    scheduled ??= setImmediate(flush);
  };
  log.on('entry', write);
  stream.on('error', (error) => {
    log.off('entry', write);
    log.as('log').write('SPKE3001W', { file: path.join(directory, TRACE) }, { reason: error.message });
  });
  return async () => {
    log.off('entry', write);
    flush();
    if (stream.errored ?? stream.destroyed) return;
    await once(stream.end(), 'finish').catch(() => undefined);
  };
}

/** Removes only files of our own naming, since the folders may be shared with anything. */
export async function removeLogFiles({ logs, trace }: LogDirectories): Promise<void> {
  const traces = ((await ifPresent(readdir(trace))) ?? []).filter((name) =>
    /^trace\.log(\.\d+)?$/.test(name),
  );
  const files = [path.join(logs, SERVER_LOG), ...traces.map((name) => path.join(trace, name))];
  await Promise.all(files.map((file) => rm(file, { force: true })));
}
