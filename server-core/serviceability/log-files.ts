import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readdir, rm, rmdir } from 'node:fs/promises';
import path from 'node:path';
import type { NameAndVersion } from '../api/application';
import { reasonOf } from '../api/failure';
import type { LogEntry, LogFileInfo } from '../api/log';
import { formatLogLine, type Log } from './log';
import { numberOf, RollingFile, type RollPolicy } from './rolling-file';

const SERVER_LOG = 'server.log';
const TRACE = 'trace.log';
const ACCESS = 'access.log';
const OWN_ACCESS_LOG = /^(.+-\d.*_)?access\.log(\.\d+)?$/;
const LONGEST_NAME = 100;
const APPLICATION_FOLDER = /.-\d/;

export interface LogDirectories {
  readonly logs: string;
  readonly trace: string;
}

/**
 * Entries with a log code are few, so each is written at once and survives a crash. Returns a function that
 * stops the writing.
 */
export function writeServerLog(log: Log, directory: string, policy: RollPolicy): () => void {
  const file = openLogFile(serverLogIn(directory), policy, log);
  const write = (entry: LogEntry): void => {
    if (entry.code) file.append(formatLogLine(entry));
  };
  log.on('entry', write);
  return () => log.off('entry', write);
}

export function openLogFile(file: string, policy: RollPolicy, log: Log): RollingFile {
  return new RollingFile(file, policy, (error) =>
    log.as('log').write('SPKE3001W', { file }, { reason: reasonOf(error) }),
  );
}

export function serverLogIn(directory: string): string {
  return path.join(directory, SERVER_LOG);
}

/** The path of the global trace, or of an application's trace in `<name>-<version>`. */
export function traceFileIn(directory: string, application?: NameAndVersion): string {
  return path.join(directory, application ? labelOf(application) : '', TRACE);
}

export function accessLogIn(directory: string, application?: NameAndVersion): string {
  return path.join(directory, application ? `${labelOf(application)}_${ACCESS}` : ACCESS);
}

/** `<name>-<version>`, shortened if need be, with the characters that a file name can't hold replaced. */
function labelOf({ name, version }: NameAndVersion): string {
  const plain = (text: string): string => {
    const safe = text.replace(/[\p{Cc}<>:"/\\|?*]|[. ]$/gu, '_');
    if (Buffer.byteLength(safe) <= LONGEST_NAME) return safe;
    return `${safe.slice(0, 24)}~${createHash('sha256').update(text).digest('hex').slice(0, 8)}`;
  };
  return `${plain(name)}-${plain(version)}`;
}

export async function listLogFiles(
  { logs, trace }: LogDirectories,
  accessLogs: string,
): Promise<LogFileInfo[]> {
  return [
    { kind: 'trace', name: 'Trace', path: path.join(trace, TRACE) },
    { kind: 'log', name: 'Server log', path: serverLogIn(logs) },
    ...(await listApplicationTraces(trace)),
    ...(await namesIn(accessLogs))
      .filter((name) => name.endsWith('.log'))
      .sort()
      .map((name) => ({ kind: 'access', name, path: path.join(accessLogs, name) }) as const),
  ];
}

/** With a name, lists only the folders whose names start with it. */
export async function listApplicationTraces(directory: string, name?: string): Promise<LogFileInfo[]> {
  const prefix = name === undefined ? '' : labelOf({ name, version: '' });
  return (await namesIn(directory))
    .filter((folder) => folder.startsWith(prefix) && APPLICATION_FOLDER.test(folder))
    .sort()
    .map(
      (folder) => ({ kind: 'application', name: folder, path: path.join(directory, folder, TRACE) }) as const,
    )
    .filter((file) => existsSync(file.path));
}

/** Removes only files named like our logs, since the folders may hold other files. */
export async function removeLogFiles({ logs, trace }: LogDirectories, accessLogs: string): Promise<void> {
  for (const name of await namesIn(accessLogs))
    if (OWN_ACCESS_LOG.test(name)) await rm(path.join(accessLogs, name), { force: true });
  await Promise.all([removeSeries(logs, SERVER_LOG), removeSeries(trace, TRACE)]);
  for (const name of (await namesIn(trace)).filter((each) => APPLICATION_FOLDER.test(each))) {
    const folder = path.join(trace, name);
    if (await removeSeries(folder, TRACE)) await rmdir(folder).catch(() => undefined);
  }
}

/** Removes a log and its rolled files. Returns whether there were any. */
async function removeSeries(folder: string, current: string): Promise<boolean> {
  const names = (await namesIn(folder)).filter(
    (name) => name === current || numberOf(name, current) !== undefined,
  );
  for (const name of names) await rm(path.join(folder, name), { force: true });
  return names.length > 0;
}

function namesIn(folder: string): Promise<string[]> {
  return readdir(folder).catch(() => []);
}
