import { formatLogLine, Log } from '../serviceability/log';

/** The log of a process that hosts a server: coded lines go to standard output, and so do the core's own bugs. */
export function createProcessLog(): Log {
  const log = new Log();
  // Whoever was reading may have gone; server.log still gets every line.
  process.stdout.on('error', () => undefined);
  log.on('entry', (entry) => {
    if (entry.code) process.stdout.write(formatLogLine(entry));
  });
  // One faulty request must not take every application down with it.
  process.on('uncaughtException', log.as('main').reportError);
  process.on('unhandledRejection', log.as('main').reportError);
  return log;
}
