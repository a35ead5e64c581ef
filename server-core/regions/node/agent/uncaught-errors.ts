import { inspect, types } from 'node:util';
import { LONGEST_ENTRY, shortened } from '../../../api/shortened';

/** An app that exits this soon after its own handler got an error is taken to have exited because of it. */
const LAST_ERROR_MS = 5000;
/** Node wraps a rejection that is not an Error in three sentences, of which only the last says anything. */
const REJECTION_PREAMBLE = /^This error originated either by .*?\. (?=The promise rejected)/;

/** Reports the uncaught error or unhandled rejection that ends the process. */
export function reportUncaughtErrors(report: (reason: string) => void): void {
  let handled: { error: unknown; at: number } | undefined;
  const onExit = (code: number): void => {
    if (code !== 0 && handled && performance.now() - handled.at < LAST_ERROR_MS)
      report(lineOf(handled.error));
  };
  process.on('uncaughtExceptionMonitor', (error: unknown) => {
    const isHandled =
      process.listenerCount('uncaughtException') > 0 || process.hasUncaughtExceptionCaptureCallback();
    if (isHandled && !handled) process.once('exit', onExit);
    if (!isHandled) {
      process.off('exit', onExit);
      report(lineOf(error));
    }
    handled = { error, at: performance.now() };
  });
}

/** Never throws, since that would replace the app's error and its exit code. */
function lineOf(thrown: unknown): string {
  try {
    if (typeof thrown === 'string') return firstLineOf(thrown);
    if (!(thrown instanceof Error) && !types.isNativeError(thrown))
      return firstLineOf(inspect(thrown, { breakLength: Infinity, compact: true }));
    // A connection that fails at each address of a host gives an AggregateError with no message of its own.
    if (thrown instanceof AggregateError && !thrown.message && thrown.errors.length > 0)
      return lineOf(thrown.errors[0]);
    const text = firstLineOf(thrown.message).replace(REJECTION_PREAMBLE, '');
    return text ? `${thrown.name}: ${text}` : thrown.name;
  } catch {
    return '';
  }
}

function firstLineOf(text: string): string {
  return shortened(text.trim().split(/\r?\n/, 1).join(), LONGEST_ENTRY);
}
