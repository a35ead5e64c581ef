import type { ParamsOf, ServerMethods } from '../../server-core/api/contract';
import type { ValueType } from '../../server-core/api/mbeans';

export type Json = ParamsOf<ServerMethods['writeMBean']>['value'];

export function textOf(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value ?? null, undefined, 2);
}

/** The server converts text to a stated type. Where there is none, JSON counts as what it says, and the rest as text. */
export function valueOfText(text: string, type: ValueType): Json {
  try {
    return type === 'any' ? (JSON.parse(text) as Json) : text;
  } catch {
    return text;
  }
}
