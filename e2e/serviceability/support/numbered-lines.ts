import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { httpApp } from '../../support/apps';

/** Prints the numbers from 0, `count` of them, and then answers. */
export const counting = httpApp(
  'counter',
  `async (request, response) => {
    const count = Number(request.url.slice(1));
    for (let line = 0; line < count; line++) {
      console.log('line', globalThis.next = (globalThis.next ?? -1) + 1, 'of a busy application');
      if (line % 1000 === 0) await new Promise(setImmediate);
    }
    response.end('done');
  }`,
);

export function filesOldestFirst(folder: string) {
  return readdirSync(folder)
    .filter((name) => name.startsWith('trace.log'))
    .sort((one, other) => other.localeCompare(one, 'en', { numeric: true }))
    .map((name) => path.join(folder, name));
}

/** The first number, and how many follow it without a gap or a repeat; it throws at one. */
export function runIn(folder: string) {
  let [first, count] = [NaN, 0];
  for (const file of filesOldestFirst(folder))
    for (const [, number] of readFileSync(file, 'latin1').matchAll(/ line (\d+) of a busy application$/gm)) {
      if (count === 0) first = Number(number);
      if (Number(number) !== first + count++)
        throw new Error(`${file} has ${number} for ${first + count - 1}`);
    }
  return { first, count };
}
