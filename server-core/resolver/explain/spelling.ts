import { distance } from 'fastest-levenshtein';
import type { NearMiss } from '../../api/resolution';

const MOST_EDITS = 3;

/** Suggests the nearest name, if it is near enough for `wanted` to be a typo. */
export function spellingMiss(wanted: string, names: Iterable<string>): NearMiss[] {
  const lowerCase = wanted.toLowerCase();
  let best: string | undefined;
  let fewest = MOST_EDITS + 1;
  for (const name of names) {
    if (name === wanted || Math.abs(name.length - wanted.length) >= fewest) continue;
    const edits = distance(lowerCase, name.toLowerCase());
    if (edits < fewest && edits <= editsAllowed(lowerCase, name.toLowerCase()))
      [best, fewest] = [name, edits];
  }
  return best === undefined
    ? []
    : [{ kind: 'spelling', message: `${best} is available; did you mean that?` }];
}

/** Half the length of the first word that differs, since `jakarta.el` is no typo for `jakarta.ejb`. */
function editsAllowed(one: string, other: string): number {
  const otherWords = other.split('.');
  const lengths = one.split('.').flatMap((word, index) => {
    const otherWord = otherWords[index] ?? '';
    return word === otherWord ? [] : [Math.max(word.length, otherWord.length)];
  });
  return (lengths[0] ?? 0) / 2;
}
