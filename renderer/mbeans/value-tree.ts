/** An MBean's value as a tree: a composite has members, a list has items, and a list of like composites is a table. */
import { wordFilter } from '../components/word-filter';

/** The names and indexes that lead to a value, from its attribute's name on. */
export type ValuePath = readonly string[];
export type Member = readonly [name: string, value: unknown];

const collator = new Intl.Collator(undefined, { numeric: true, sensitivity: 'base' });

export function isNested(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

export function byName(one: string, other: string): number {
  return collator.compare(one, other);
}

/** JMX gives a map as rows with a `key` and a `value`. Those become members, which are sorted by name. */
export function membersOf(value: unknown): Member[] {
  if (!isNested(value)) return [];
  if (Array.isArray(value) && !isMap(value)) return value.map((item, index) => [String(index), item]);
  const members = Array.isArray(value)
    ? (value as MapRow[]).map((row): Member => [String(row.key), row.value])
    : Object.entries(value);
  return members.sort(([one], [other]) => byName(one, other));
}

/** The columns of a list of composites that have only plain values. */
export function columnsOf(value: unknown): string[] | undefined {
  if (!Array.isArray(value) || value.length === 0 || isMap(value)) return undefined;
  const isFlat = (row: unknown): boolean =>
    isNested(row) && !Array.isArray(row) && !Object.values(row).some(isNested);
  return value.every(isFlat)
    ? [...new Set(value.flatMap((row: object) => Object.keys(row)))].sort(byName)
    : undefined;
}

export function isList(value: unknown): boolean {
  return Array.isArray(value) && !isMap(value);
}

export function valueAt(root: unknown, path: ValuePath): unknown {
  return path.reduce((value, step) => membersOf(value).find(([name]) => name === step)?.[1], root);
}

/** Each word must occur in the path or in the value. A nested value matches if anything in it does. */
export function valueFilter(text: string): (path: ValuePath, value: unknown) => boolean {
  const matches = wordFilter(text);
  const holds = (path: ValuePath, value: unknown): boolean =>
    isNested(value)
      ? matches(...path) || membersOf(value).some(([name, member]) => holds([...path, name], member))
      : matches(...path, String(value));
  return holds;
}

interface MapRow {
  readonly key: unknown;
  readonly value: unknown;
}

function isMap(rows: readonly unknown[]): boolean {
  const isRow = (row: unknown): boolean =>
    isNested(row) && Object.keys(row).sort().join() === 'key,value' && !isNested((row as MapRow).key);
  return rows.length > 0 && rows.every(isRow);
}
