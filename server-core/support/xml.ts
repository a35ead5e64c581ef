import { parseXml as parseDocument, XmlElement, XmlError } from '@rgrove/parse-xml';
import { hintOnLookalike, TextError } from './text';

export type { XmlElement };

/** Returns the root element. External entities are never fetched. */
export function parseXml(text: string, rootName: string): XmlElement {
  // Strictly nothing may come before the declaration, but a blank line there is a common mistake. Moving the
  // blanks behind the declaration keeps the line numbers.
  const tidied = text.replace(/^(\s+)(<\?xml[^>]*>)/, '$2$1');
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
