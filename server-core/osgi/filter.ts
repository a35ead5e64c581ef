import { compareWithText, scalarsOf, unescape, type AttributeValue, type Scalar } from './attributes';
import { OsgiSyntaxError } from './syntax-error';

export type Comparison =
  | { readonly operator: '=' | '~=' | '>=' | '<='; readonly attribute: string; readonly text: string }
  /** The pieces lie between wildcards. Two empty ones test that the attribute is there. */
  | { readonly operator: 'like'; readonly attribute: string; readonly pieces: readonly string[] };

/** An LDAP filter, as OSGi uses them for capabilities and services. */
export type Filter =
  | Comparison
  | { readonly operator: '&' | '|'; readonly operands: readonly Filter[] }
  | { readonly operator: '!'; readonly operand: Filter };

const DEEPEST_NESTING = 100;
/** A refusal quotes this much on each side of the fault. */
const QUOTED_CHARACTERS = 100;

export function parseFilter(text: string): Filter {
  let position = 0;
  const refuse = (expected: string): never => {
    const [start, end] = [Math.max(0, position - QUOTED_CHARACTERS), position + QUOTED_CHARACTERS];
    const quoted = `${start > 0 ? '…' : ''}${text.slice(start, end)}${end < text.length ? '…' : ''}`;
    throw new OsgiSyntaxError(`The filter '${quoted}' needs ${expected} at character ${position + 1}.`);
  };
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = position;
    const match = pattern.exec(text);
    if (match) position = pattern.lastIndex;
    return match?.[1];
  };

  function filter(depth: number): Filter {
    if (depth > DEEPEST_NESTING) refuse('less nesting');
    if (!take(/\s*(\()/y)) refuse("'('");
    const result = combination(depth) ?? comparison();
    if (!take(/\s*(\))\s*/y)) refuse("')'");
    return result;
  }

  function combination(depth: number): Filter | undefined {
    const operator = take(/\s*([&|!])\s*(?=\()/y) as '&' | '|' | '!' | undefined;
    if (!operator) return undefined;
    if (operator === '!') return { operator, operand: filter(depth + 1) };
    const operands: Filter[] = [];
    while (text[position] === '(') operands.push(filter(depth + 1));
    return { operator, operands };
  }

  function comparison(): Comparison {
    const attribute = take(/([^=<>~()]*)/y)?.trim() || refuse("an attribute's name");
    const operator = (take(/([~<>]?=)/y) ?? refuse("'=', '~=', '>=' or '<='")) as '=' | '~=' | '>=' | '<=';
    const pieces: string[] = [];
    do pieces.push(unescape(take(/((?:\\.|[^\\()*])*)/sy) ?? ''));
    while (take(/(\*)/y));
    if (operator === '=' && pieces.length > 1) return { operator: 'like', attribute, pieces };
    return { operator, attribute, text: pieces.join('*') };
  }

  const whole = filter(0);
  return position < text.length ? refuse('to end') : whole;
}

export function matchesFilter(
  filter: Filter,
  valueOf: (attribute: string) => AttributeValue | undefined,
): boolean {
  switch (filter.operator) {
    case '&':
      return filter.operands.every((operand) => matchesFilter(operand, valueOf));
    case '|':
      return filter.operands.some((operand) => matchesFilter(operand, valueOf));
    case '!':
      return !matchesFilter(filter.operand, valueOf);
    default: {
      const value = valueOf(filter.attribute);
      if (isPresenceTest(filter)) return value !== undefined;
      return scalarsOf(value).some((scalar) => holds(filter, scalar));
    }
  }
}

export function isPresenceTest(comparison: Comparison): boolean {
  return comparison.operator === 'like' && comparison.pieces.every((piece) => piece === '');
}

/** The filters that must all hold. */
export function conjunctsOf(filter: Filter): Filter[] {
  return filter.operator === '&' ? filter.operands.flatMap(conjunctsOf) : [filter];
}

export function comparisonsIn(filter: Filter): Comparison[] {
  if ('attribute' in filter) return [filter];
  return (filter.operator === '!' ? [filter.operand] : filter.operands).flatMap(comparisonsIn);
}

function holds(comparison: Comparison, value: Scalar): boolean {
  if (comparison.operator === 'like') return typeof value === 'string' && isLike(value, comparison.pieces);
  const { operator, text } = comparison;
  if (operator === '~=' && typeof value === 'string') return roughly(value) === roughly(text);
  const order = compareWithText(value, text);
  return order === 0 || (operator === '>=' && order > 0) || (operator === '<=' && order < 0);
}

function roughly(text: string): string {
  return text.replace(/\s/g, '').toLowerCase();
}

function isLike(value: string, pieces: readonly string[]): boolean {
  const [first = '', ...middle] = pieces;
  const last = middle.pop() ?? '';
  if (!value.startsWith(first)) return false;
  let from = first.length;
  for (const piece of middle) {
    const found = value.indexOf(piece, from);
    if (found < 0) return false;
    from = found + piece.length;
  }
  return value.length - last.length >= from && value.endsWith(last);
}
