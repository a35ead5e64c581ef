/** Warns of text that is valid JSON5 but is probably not read as its author meant. */
import { positionAt, type Position } from '../support/text';

const TOKEN = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\/\/[^\n]*|\/\*.*?\*\/|[{}:]|[^\s{}:,"'/[\]]+/gs;
const ESCAPED = /["'\\/bfnrtv0xu\n]/;

export interface Json5Warning extends Position {
  readonly reason: string;
}

/** `text` has already been parsed without error, so scanning its tokens is enough. */
export function findJson5Warnings(text: string): Json5Warning[] {
  const warnings: Json5Warning[] = [];
  const note = (offset: number, reason: string): void =>
    void warnings.push({ ...positionAt(text, offset), reason });
  // The keys seen in each open object. The first set is for a file whose outer braces are left off.
  const groups = [new Set<string>()];
  let last = { word: '', offset: 0 };
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token === '{') groups.push(new Set());
    else if (token === '}') groups.pop();
    else if (token === ':') {
      if (groups.at(-1)?.has(last.word))
        note(last.offset, `'${last.word}' is given twice, and only the last counts.`);
      groups.at(-1)?.add(last.word);
    } else if (!token.startsWith('/')) {
      last = { word: token.replace(/^["']|["']$/g, ''), offset: index };
      const reason = warningForText(last.word);
      if (reason) note(index, reason);
    }
  }
  return warnings;
}

function warningForText(written: string): string | undefined {
  if (written.startsWith('~/')) return "'~' is taken as a folder's name; write the whole path.";
  const dropped = written.match(/\\./gs)?.find((pair) => !ESCAPED.test(pair.charAt(1)));
  return dropped && `The backslash in '${dropped}' is dropped; double it, or write a path with /.`;
}
