import { parse as parseTree, type AnyNode, type MemberNode } from '@humanwhocodes/momoa';
import JSON5 from 'json5';
import { hintOnLookalike, positionAt, type Position } from '../support/text';
import type { KeyPath } from './key-path';

export type JsonFault =
  'leading zero' | 'unquoted' | 'exponent' | 'after the end' | 'cut short' | 'open quote' | 'stray character';

export class JsonSyntaxError extends Error {
  constructor(
    readonly fault: JsonFault,
    reason: string,
    readonly position: Position,
  ) {
    super(reason);
  }
}

export interface Json5Document {
  readonly value: unknown;
  /** The position of the key at `path` or, if that key is not written, of its nearest ancestor. */
  locate(path: KeyPath): Position;
}

const LEADING_TRIVIA = /^(?:\s|\/\/[^\n]*|\/\*[^]*?\*\/)*/;

/** Parses JSON5 whose outer braces may be left off. */
export function parseJson5(text: string): Json5Document {
  const lacksBraces = lacksOuterBraces(text);
  const whole = lacksBraces ? `{\n${text}\n}` : text;
  const end = positionAt(text, text.length);
  const inOriginal = ({ line, column }: Position): Position => {
    const position = { line: Math.max(1, lacksBraces ? line - 1 : line), column };
    return position.line > end.line ? end : position;
  };
  try {
    return { value: JSON5.parse(whole), locate: (path) => inOriginal(locate(whole, path)) };
  } catch (error) {
    const { message, lineNumber, columnNumber } = error as Error &
      Record<`${'line' | 'column'}Number`, number>;
    const found = /invalid character (.*) at /.exec(message)?.[1];
    // json5 reports a line break as column 0 of the line after it.
    if (columnNumber === 0 && found) {
      const column = (whole.split('\n')[lineNumber - 2]?.length ?? 0) + 1;
      throw new JsonSyntaxError(
        'open quote',
        'The line ends inside a value.',
        inOriginal({ line: lineNumber - 1, column }),
      );
    }
    const isOurBrace = lacksBraces && lineNumber - 1 > end.line;
    // The closing brace that we added is unexpected only if the file has an extra `}` of its own.
    if (isOurBrace && found && isValidJson5(`{${text}`)) {
      throw new JsonSyntaxError(
        'after the end',
        "Did not expect '}'.",
        positionAt(text, text.lastIndexOf('}')),
      );
    }
    const position = inOriginal({ line: lineNumber, column: columnNumber });
    if (!found || isOurBrace) throw new JsonSyntaxError('cut short', 'The file ends too soon.', position);
    const lines = whole.split('\n').slice(0, lineNumber);
    const before = [...lines.slice(0, -1), lines.at(-1)?.slice(0, columnNumber - 1)].join('\n');
    const [fault, reason] = diagnose(before, whole.slice(before.length));
    throw new JsonSyntaxError(
      fault,
      reason ?? `Did not expect ${found}.${hintOn(before, whole.charAt(before.length))}`,
      position,
    );
  }
}

/** json5 names only the character that it stopped at, so the text before that must tell the rest. */
function diagnose(before: string, rest: string): [JsonFault, reason?: string] {
  const found = rest.charAt(0);
  if (isValidJson5(before)) return ['after the end'];
  const value = /[:[,]\s*([\w.+-]*)$/.exec(before.slice(-200))?.[1];
  if (value === undefined) return ['stray character'];
  if (/^[+-]?0\d$/.test(value + found)) return ['leading zero', 'A number cannot start with a zero.'];
  if (/^[+-]?[\d.]+e[+-]?$/i.test(value)) return ['exponent', 'The exponent has no digits.'];
  if (/^(True|False|TRUE|FALSE)\b/.test(value + rest))
    return ['unquoted', 'Write true and false in lower case.'];
  return /^[\p{L}/*]/u.test(value + found) ? ['unquoted', 'Text needs quotes.'] : ['stray character'];
}

function hintOn(before: string, found: string): string {
  if (found === '#') return ' A comment starts with //.';
  if (found === '=') return ' A colon follows a name.';
  const startsAnEntry =
    /[\w"']/.test(found) && before !== before.trimEnd() && /[\w"'\]}]$/.test(before.trimEnd());
  return startsAnEntry ? ' A comma or a colon is missing before it.' : hintOnLookalike(found);
}

/**
 * Adds a member or an element to the object or list at `path`. The rest of the text, comments included, stays
 * unchanged.
 */
export function appendToJson5(text: string, path: KeyPath, entry: string): string {
  const prefix = lacksOuterBraces(text) ? '{\n' : '';
  let node: AnyNode | undefined = parseTree(prefix ? `${prefix}${text}\n}` : text, { mode: 'json5' }).body;
  for (const key of path) node = node && childOf(node, key)?.value;
  if (node?.type !== 'Object' && node?.type !== 'Array')
    throw new TypeError(`There is no group or list at '${path.join('.')}'.`);
  const last = (node.type === 'Object' ? node.members : node.elements).at(-1)?.loc;
  const at = Math.max(0, (last ? last.end.offset : node.loc.start.offset + 1) - prefix.length);
  const isOnItsOwnLine = last !== undefined && last.start.line > node.loc.start.line;
  const gap = isOnItsOwnLine ? `\n${' '.repeat(last.start.column - 1)}` : ' ';
  // A comment at the end of the last entry's line stays with that entry.
  const [comment = '', comma = ''] = (isOnItsOwnLine && /^(,?)[ \t]*\/\/.*/.exec(text.slice(at))) || [];
  const between = last ? `${comma ? '' : ','}${comment}${gap}` : '';
  return `${text.slice(0, at)}${between}${entry}${last || !prefix || path.length > 0 ? '' : '\n'}${text.slice(at + comment.length)}`;
}

function lacksOuterBraces(text: string): boolean {
  return text.charAt(LEADING_TRIVIA.exec(text)?.[0].length ?? 0) !== '{';
}

function isValidJson5(text: string): boolean {
  try {
    JSON5.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** json5 gives values only, so positions come from a syntax tree, built only when something is wrong. */
function locate(text: string, path: KeyPath): Position {
  let node: AnyNode = parseTree(text, { mode: 'json5' }).body;
  let start = node.loc.start;
  for (const key of path) {
    const child = childOf(node, key);
    if (!child) break;
    start = child.loc.start;
    node = child.value;
  }
  return { line: start.line, column: start.column };
}

function childOf(node: AnyNode, key: PropertyKey): Pick<MemberNode, 'loc' | 'value'> | undefined {
  if (node.type === 'Array') return node.elements[Number(key)];
  if (node.type !== 'Object') return undefined;
  return node.members.findLast(({ name }) => (name.type === 'String' ? name.value : name.name) === key);
}
