/**
 * The work happens in the server, which would go on after Ctrl+C had ended this process. So the first Ctrl+C calls
 * `cancel` and aborts the result, and only a second ends the process.
 */
export function onInterrupt(cancel: () => Promise<unknown>): AbortSignal {
  const interrupted = new AbortController();
  process.once('SIGINT', () => {
    interrupted.abort();
    void cancel();
  });
  return interrupted.signal;
}
