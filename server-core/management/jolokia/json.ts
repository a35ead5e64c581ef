import { randomUUID } from 'node:crypto';

/** Like JSON.stringify, but writes a bigint as a number with all its digits, so that a Java `long` stays exact. */
export function toJson(answer: unknown): string {
  const mark = randomUUID();
  const text = JSON.stringify(answer, (_key, value: unknown) =>
    typeof value === 'bigint' ? `${mark}${value}` : value,
  );
  return text.replace(new RegExp(`"${mark}(-?\\d+)"`, 'g'), '$1');
}
