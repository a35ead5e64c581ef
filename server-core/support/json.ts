import { parse as parseTree } from '@humanwhocodes/momoa';
import { reasonOf } from '../api/failure';
import { hintOnLookalike, TextError, type Position } from './text';

/** Strict JSON, as Node and npm read it, with a line and column for a mistake. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new TextError(describeMistake(text) ?? reasonOf(error));
  }
}

function describeMistake(text: string): string | undefined {
  try {
    parseTree(text);
    return undefined;
  } catch (error) {
    if (error instanceof RangeError) return 'It is nested too deeply.';
    const { line, column, offset } = error as Position & { offset: number };
    const found = text
      .slice(offset)
      .replace(/^[ \t\n]+/, '')
      .charAt(0);
    if (!found) return 'The file ends too soon.';
    return `Line ${line}, column ${column}: did not expect '${found}'.${hintOn(found, text.slice(0, offset).trimEnd())}`;
  }
}

function hintOn(found: string, before: string): string {
  if (/[\]}]/.test(found) && before.endsWith(',')) return ' JSON allows no comma after the last entry.';
  if (/[/#]/.test(found)) return ' JSON has no comments.';
  return found === "'" ? ' JSON takes double quotes.' : hintOnLookalike(found);
}
