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

const PRIMITIVES: Partial<Record<string, string>> = {
  Z: 'boolean',
  B: 'byte',
  C: 'char',
  S: 'short',
  I: 'int',
  J: 'long',
  F: 'float',
  D: 'double',
};

/** A class's name as it is written in source: `String[]` for `[Ljava.lang.String;`, and `long[]` for `[J`. */
export function simpleTypeName(javaType: string): string {
  const element = javaType.replace(/^\[+/, '');
  const depth = javaType.length - element.length;
  const name = depth > 0 ? (PRIMITIVES[element] ?? element.slice(1, -1)) : element;
  return name.slice(name.lastIndexOf('.') + 1) + '[]'.repeat(depth);
}
