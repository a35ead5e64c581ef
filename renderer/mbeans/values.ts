import type { ParamsOf, ServerMethods } from '../../server-core/api/contract';
import type { ValueType } from '../../server-core/api/mbeans';

export type Json = ParamsOf<ServerMethods['writeMBean']>['value'];

export function textOf(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value ?? null, undefined, 2);
}

/** The server converts text to a stated type. For `any`, JSON is parsed here and the rest stays text. */
export function valueOfText(text: string, type: ValueType): Json {
  try {
    return type === 'any' ? (JSON.parse(text) as Json) : text;
  } catch {
    return text;
  }
}
