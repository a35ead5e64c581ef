import { formatLogLine, Log } from '../serviceability/log';

/** The log of a process that hosts a server. Coded lines and the core's own bugs go to standard output. */
export function createProcessLog(): Log {
  const log = new Log();
  // The reader may have closed the pipe; server.log still gets every line.
  process.stdout.on('error', () => undefined);
  log.on('entry', (entry) => {
    if (entry.code) process.stdout.write(formatLogLine(entry));
  });
  // A single faulty request must not take every application down with it.
  process.on('uncaughtException', log.as('main').reportError);
  process.on('unhandledRejection', log.as('main').reportError);
  return log;
}
