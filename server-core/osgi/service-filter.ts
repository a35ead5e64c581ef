import type { AttributeValue } from './attributes';
import { matchesFilter, type Filter } from './filter';

export interface Described<Value> {
  readonly name: string;
  readonly properties: Readonly<Record<string, Value>>;
}

/** A service's name is its `objectClass`, whatever its properties say. */
export function matchesService(filter: Filter, { name, properties }: Described<AttributeValue>): boolean {
  return matchesFilter(filter, (key) => (/^objectClass$/i.test(key) ? name : propertyOf(properties, key)));
}

/** Property names ignore case. */
export function propertyOf<Value>(
  properties: Described<Value>['properties'],
  key: string,
): Value | undefined {
  return Object.entries(properties).find(([name]) => name.toLowerCase() === key.toLowerCase())?.[1];
}
