import { OsgiSyntaxError } from './syntax-error';
import { Version, type VersionReader } from './version';

/** A Long is a bigint, and a Double a number. */
export type Scalar = string | boolean | bigint | number | Version;
export type AttributeValue = Scalar | readonly Scalar[];
export type Attributes = ReadonlyMap<string, AttributeValue>;

const LONG = /^[-+]?\d+$/;
const DOUBLE = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

export function scalarsOf(value: AttributeValue | undefined): readonly Scalar[] {
  if (value === undefined) return [];
  return typeof value === 'object' && !(value instanceof Version) ? value : [value];
}

/** `escaped` still has its backslashes, since in a list they protect commas. */
export function typedValue(type: string, escaped: string, readVersion: VersionReader): AttributeValue {
  const list = /^List(?:\s*<\s*(\w+)\s*>)?$/i.exec(type);
  if (!list) return typedScalar(type, unescape(escaped), readVersion);
  const items = escaped.match(/(?:\\.|[^,\\])+/gs) ?? [];
  return items.map((item) => typedScalar(list[1] ?? 'String', unescape(item).trim(), readVersion));
}

export function unescape(escaped: string): string {
  return escaped.replace(/\\(.)/gs, '$1');
}

function typedScalar(type: string, text: string, readVersion: VersionReader): Scalar {
  switch (type.toLowerCase()) {
    case 'string':
      return text;
    case 'version':
      return readVersion(text);
    case 'long':
      if (LONG.test(text.trim())) return BigInt(text);
      throw new OsgiSyntaxError(`'${text}' is not a whole number.`);
    case 'double':
      if (DOUBLE.test(text.trim())) return Number(text);
      throw new OsgiSyntaxError(`'${text}' is not a number.`);
    default:
      throw new OsgiSyntaxError(
        `'${type}' is not a type; use String, Version, Long, Double or a List of one.`,
      );
  }
}

/** Orders a value against text read as the value's own type. NaN if the text is not of that type. */
export function compareWithText(value: Scalar, text: string): number {
  const trimmed = text.trim();
  switch (typeof value) {
    case 'string':
      return value === text ? 0 : value < text ? -1 : 1;
    case 'boolean':
      return value === (trimmed.toLowerCase() === 'true') ? 0 : NaN;
    case 'bigint':
      return LONG.test(trimmed) ? Number(value - BigInt(trimmed)) : NaN;
    case 'number':
      return DOUBLE.test(trimmed) ? value - Number(trimmed) : NaN;
    default: {
      const version = Version.parse(trimmed);
      return version ? value.compare(version) : NaN;
    }
  }
}
