import { parseXml as parseDocument, XmlElement, XmlError } from '@rgrove/parse-xml';
import { hintOnLookalike, TextError } from './text';
import { withEntitiesExpanded } from './xml-entities';

export type { XmlElement };

/** The parser takes about a kilobyte for each element, comment or other tag. */
const MOST_TAGS = 150_000;

/** Returns the root element. External entities are never fetched. */
export function parseXml(text: string, rootName: string): XmlElement {
  // Strictly nothing may come before the declaration, but a blank line there is a common mistake. Moving the
  // blanks behind the declaration keeps the line numbers.
  const tidied = withEntitiesExpanded(text.replace(/^(\s+)(<\?xml[^>]*>)/, '$2$1'));
  let tags = 0;
  for (let at = tidied.indexOf('<'); at >= 0; at = tidied.indexOf('<', at + 1))
    if (tidied[at + 1] !== '/' && ++tags > MOST_TAGS)
      throw new TextError(`It has more than ${MOST_TAGS} elements.`);
  let root: XmlElement | null;
  try {
    root = parseDocument(tidied, { includeOffsets: true }).root;
  } catch (error) {
    if (error instanceof RangeError) throw new TextError('Its elements are nested too deeply.');
    if (!(error instanceof XmlError)) throw error;
    const reason = error.message.replace(/ \(line [^]*/, '');
    const hint = /reference/i.test(reason)
      ? ' Write & as &amp;.'
      : hintOnLookalike(tidied.split('\n')[error.line - 1] ?? '');
    throw new TextError(`Line ${error.line}, column ${error.column}: ${reason}.${hint}`);
  }
  if (!root || localNameOf(root) !== rootName) throw new TextError(`Its root element is not <${rootName}>.`);
  return root;
}

/** For a file that is searched and not parsed. A comment that is never closed takes the rest. */
export function withoutComments(xml: string): string {
  return xml.replace(/<!--[^]*?(?:-->|$)/g, '');
}

export function childrenOf(parent: XmlElement | undefined, localName?: string): XmlElement[] {
  return (parent?.children ?? []).filter(
    (child): child is XmlElement =>
      child instanceof XmlElement && (localName === undefined || localNameOf(child) === localName),
  );
}

/** The trimmed text of the first child of that name. Gives nothing if that is absent or blank. */
export function childTextOf(parent: XmlElement | undefined, localName: string): string | undefined {
  return childrenOf(parent, localName)[0]?.text.trim() || undefined;
}

export function localNameOf({ name }: XmlElement): string {
  return name.slice(name.indexOf(':') + 1);
}
