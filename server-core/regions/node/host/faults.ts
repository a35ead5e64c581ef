import { inspect } from 'node:util';
import type { Fault } from './protocol';

/** Describes a thrown value, which need not be an Error. */
export function faultOf(thrown: unknown): Fault {
  if (!(thrown instanceof Error)) return { reason: typeof thrown === 'string' ? thrown : inspect(thrown) };
  const sentence = thrown.name === 'Error' ? thrown.message : String(thrown);
  return { reason: sentence.split('\n', 1).join(), detail: inspect(thrown) };
}

/** A listener that throws must not keep an event from other bundles, or end their process. */
export function notify<Event>(listener: (event: Event) => unknown, event: Event): void {
  new Promise((resolve) => resolve(listener(event))).catch((error: unknown) => console.error(error));
}

/** Bundles are plain JavaScript, so a wrong argument is reported at the call and not deep inside. */
export function expectArgument(isRight: boolean, method: string, expectation: string): void {
  if (!isRight) throw new TypeError(`context.${method} needs ${expectation}.`);
}
