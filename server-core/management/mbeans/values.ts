import type { ValueType } from '../../api/mbeans';
import { isContainer } from '../../support/objects';

/** An argument from a URL, which has no type of its own. */
export class Untyped {
  constructor(readonly text: string) {}

  toJSON(): string {
    return this.text;
  }
}

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

const checks: Record<ValueType, (value: unknown) => boolean> = {
  string: (value) => typeof value === 'string',
  boolean: (value) => typeof value === 'boolean',
  integer: Number.isSafeInteger,
  number: Number.isFinite,
  list: Array.isArray,
  object: (value) => isContainer(value) && !Array.isArray(value),
  any: () => true,
};

/**
 * Converts a value to `type`, or returns `undefined` if it can't. JMX clients send text for every type, and
 * numbers for text.
 */
export function convert(given: unknown, type: ValueType): { value: unknown } | undefined {
  const value = given instanceof Untyped ? fromText(given.text, type) : loosely(given, type);
  return checks[type](value) ? { value } : undefined;
}

function loosely(value: unknown, type: ValueType): unknown {
  if (typeof value === 'string' && type !== 'any') return fromText(value, type);
  return type === 'string' && (typeof value === 'number' || typeof value === 'boolean')
    ? String(value)
    : value;
}

function fromText(text: string, type: ValueType): unknown {
  if (type === 'string') return text;
  if (type === 'list' && !text.startsWith('[')) return text ? text.split(',') : [];
  if (/^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  // Where any type is allowed, `007` and `1.10` are likelier to be text than numbers.
  if (NUMBER.test(text)) return type === 'any' && String(Number(text)) !== text ? text : Number(text);
  try {
    return /^[[{]/.test(text) ? JSON.parse(text) : text;
  } catch {
    return text;
  }
}
