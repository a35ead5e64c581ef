import { inspect } from 'node:util';
import type { Fault } from './protocol';

/** Anything can be thrown. */
export function faultOf(thrown: unknown): Fault {
  if (!(thrown instanceof Error)) return { reason: typeof thrown === 'string' ? thrown : inspect(thrown) };
  const sentence = thrown.name === 'Error' ? thrown.message : String(thrown);
  return { reason: sentence.split('\n', 1).join(), detail: inspect(thrown) };
}

/** One bundle's listener must not keep an event from the others, or end their process. */
export function notify<Event>(listener: (event: Event) => unknown, event: Event): void {
  new Promise((resolve) => resolve(listener(event))).catch((error: unknown) => console.error(error));
}

/** Bundles are plain JavaScript, so a wrong argument is named here and not deep inside. */
export function expectArgument(isRight: boolean, method: string, expectation: string): void {
  if (!isRight) throw new TypeError(`context.${method} needs ${expectation}.`);
}
