import { unescape } from './attributes';
import { OsgiSyntaxError } from './syntax-error';

export interface ClauseAttribute {
  readonly text: string;
  /** The value as written, with its backslashes. */
  readonly escaped: string;
  readonly type?: string;
}

/** `name;name;attribute=value;directive:=value` */
export interface Clause {
  readonly names: readonly string[];
  readonly attributes: ReadonlyMap<string, ClauseAttribute>;
  readonly directives: ReadonlyMap<string, string>;
  /** Where the clause starts in the header's value. */
  readonly offset: number;
}

const NAME = /\s*(?:"([^"]*)"|([^;,=:"]*))\s*/y;
const OPERATOR = /:=|=|:([^;,="]+)=/y;
/** Ranges are often left unquoted or put in single quotes, and there is no doubt what is meant. */
const VALUE = /\s*(?:"((?:\\.|[^"\\])*)"|'([^']*)'|([[(][\w.\s-]+,[\w.\s-]+[\])]|[^;,"]*))\s*/sy;

/** Parses OSGi's common header syntax. Empty clauses, as a trailing comma makes, are skipped. */
export function parseClauses(text: string): Clause[] {
  let position = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = position;
    const match = pattern.exec(text);
    if (match) position = pattern.lastIndex;
    return match;
  };
  const refuse = (reason: string): never => {
    throw new OsgiSyntaxError(reason, position);
  };

  function clause(): Clause {
    const names: string[] = [];
    const attributes = new Map<string, ClauseAttribute>();
    const directives = new Map<string, string>();
    while (text[position] === ' ') position += 1;
    const offset = position;
    let separator: string | undefined;
    do {
      const [, quotedName, bareName = ''] = take(NAME) ?? [];
      const name = (quotedName ?? bareName).trim();
      const [operator, type] = take(OPERATOR) ?? [];
      if (operator) {
        if (names.length === 0 || name === '') refuse(`'${name}${operator}' must follow a name and a ';'.`);
        const [, doubleQuoted, singleQuoted, bare = ''] = take(VALUE) ?? [];
        const escaped = doubleQuoted ?? singleQuoted ?? bare.trim();
        const value = unescape(escaped);
        if ((operator === ':=' ? directives : attributes).has(name))
          refuse(`'${name}' is given twice for '${names.join(';')}'.`);
        if (operator === ':=') directives.set(name, value);
        else attributes.set(name, { text: value, escaped, type: type?.trim() });
      } else if (name !== '') {
        if (attributes.size + directives.size > 0) refuse(`'${name}' needs a ',' before it, not a ';'.`);
        names.push(name);
      }
      separator = text[position];
      if (separator !== undefined && separator !== ';' && separator !== ',')
        refuse(whyUnexpected(text, position));
      position += 1;
    } while (separator === ';');
    return { names, attributes, directives, offset };
  }

  const clauses: Clause[] = [];
  while (position < text.length) clauses.push(clause());
  return clauses.filter(({ names }) => names.length > 0);
}

function whyUnexpected(text: string, position: number): string {
  const rest = text.slice(position, position + 30);
  if (rest.startsWith('"') && !text.includes('"', position + 1))
    return `The quote at '${rest}' is never closed.`;
  return `Expected ',' or ';' before '${rest}'; a comma or a closing quote may be missing.`;
}

/** The names in a directive such as `uses:="a,b"`. */
export function listDirective(clause: Clause, directive: string): string[] {
  return clause.directives.get(directive)?.match(/[^,\s]+/g) ?? [];
}
