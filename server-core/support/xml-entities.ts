/** Expands the entities that a document declares for itself. The parser knows only XML's own five. */
import { TextError } from './text';

const MOST_CHARACTERS = 8 * 2 ** 20;
const MOST_REFERENCES = 100_000;
const DEEPEST_NESTING = 16;
const DOCTYPE_START =
  /<!--[^]*?(?:-->|$)|<\?[^]*?(?:\?>|$)|(<!DOCTYPE(?:[^"'[>]|"[^"]*"|'[^']*'){0,1000}\[)|\s+/y;
/** One thing in a document type's brackets: a comment, an entity, a literal, or other text. */
const DECLARATION =
  /<!--[^]*?(?:-->|$)|<!ENTITY\s+([\w.:-]+)\s+(?:"([^"]*)"|'([^']*)'|(?=SYSTEM|PUBLIC))|"[^"]*"|'[^']*'|[^\]"'<]+|</y;
const REFERENCE = /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:]]>|$)|&([\w.:-]+);/g;
const PREDEFINED = ['lt', 'gt', 'amp', 'quot', 'apos'];

/** An external entity has no value, and a reference to one is refused. */
export function withEntitiesExpanded(text: string): string {
  if (!text.includes('<!ENTITY')) return text;
  const { entities, end } = readEntities(text);
  let [characters, references] = [0, 0];
  const expand = (part: string, depth: number): string =>
    part.replace(REFERENCE, (whole, name: string | undefined) => {
      if (name === undefined || !entities.has(name)) return whole;
      const value = entities.get(name);
      if (value === undefined)
        throw new TextError(`The entity '${name}' is in another file, which is never read.`);
      if (depth > DEEPEST_NESTING)
        throw new TextError(`The entity '${name}' holds itself, or is nested too deeply.`);
      characters += value.length;
      if (characters > MOST_CHARACTERS || ++references > MOST_REFERENCES)
        throw new TextError('Its entities expand to too much text.');
      // Plain text may stand in an attribute, which its quotes would end.
      const quoted = value.includes('<') ? value : value.replaceAll('"', '&quot;').replaceAll("'", '&apos;');
      return expand(quoted, depth + 1);
    });
  return text.slice(0, end) + expand(text.slice(end), 0);
}

function readEntities(text: string): { entities: Map<string, string | undefined>; end: number } {
  const entities = new Map<string, string | undefined>();
  let end = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = end;
    const match = pattern.exec(text);
    if (match) end = pattern.lastIndex;
    return match;
  };
  for (let match = take(DOCTYPE_START); !match?.[1]; match = take(DOCTYPE_START))
    if (!match) return { entities, end };
  for (let match = take(DECLARATION); match; match = take(DECLARATION)) {
    const [, name, doubleQuoted, singleQuoted] = match;
    // The first declaration of a name counts.
    if (name && !entities.has(name) && !PREDEFINED.includes(name))
      entities.set(name, doubleQuoted ?? singleQuoted);
  }
  return { entities, end };
}
