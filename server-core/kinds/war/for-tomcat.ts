/** Changes to a WAR's work copy, for what the server tolerates and Tomcat would not. */
import { isUtf8 } from 'node:buffer';
import { link, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { Contents } from '../../artifacts/contents/contents';
import { CONTEXT_XML } from '../../artifacts/context-xml';
import { makeFolder } from '../../support/files';
import { wideEncodingOf } from '../../support/text';
import type { PrepareContext } from '../kind';

const WEB_XML = 'WEB-INF/web.xml';
const DECLARED_ENCODING = /^(\s*<\?xml[^>]{0,100}?encoding\s*=\s*["'])([\w.-]+)/;

/** Editors save a file in another encoding, and leave its declaration as it was. */
export async function mendEncodings(
  root: string,
  contents: Contents,
  { limits, location, log }: PrepareContext,
): Promise<void> {
  for (const descriptor of [CONTEXT_XML, WEB_XML]) {
    const bytes = await contents.read(descriptor, limits.descriptorBytes);
    const mended = bytes && withTrueEncoding(bytes);
    if (!mended) continue;
    await writeFile(path.join(root, descriptor), mended.text);
    log.write('SPDE3191W', { descriptor, location, declared: mended.declared, encoding: mended.encoding });
  }
}

/** The text for a UTF-8 file, if the bytes can't be in the encoding that they declare. */
export function withTrueEncoding(
  bytes: Buffer,
): { text: string; declared: string; encoding: string } | undefined {
  const wide = wideEncodingOf(bytes);
  const encoding = wide ?? (isUtf8(bytes) ? 'utf-8' : 'windows-1252');
  const text = new TextDecoder(encoding).decode(bytes);
  const declared = DECLARED_ENCODING.exec(text)?.[2] ?? (wide ? 'UTF-16' : 'UTF-8');
  const claimsWide = /^(utf-?(16|32)|unicode|ucs)/i.test(declared);
  const isTrue = wide
    ? claimsWide
    : !claimsWide &&
      (/^utf-?8$/i.test(declared)
        ? encoding === 'utf-8'
        : !/^(us-)?ascii$/i.test(declared) || (text.length === bytes.length && encoding === 'utf-8'));
  return isTrue
    ? undefined
    : { text: text.replace(DECLARED_ENCODING, '$1UTF-8'), declared, encoding: encoding.toUpperCase() };
}

/**
 * macOS writes `é` in a name as `e` and an accent, and pages ask for it as one character. Tomcat matches names exactly,
 * so such a file also gets its composed name.
 */
export async function linkComposedNames(
  root: string,
  contents: Contents,
  { limits }: PrepareContext,
): Promise<void> {
  const files = (await contents.list()).filter(
    (file) => file !== file.normalize() && !/^WEB-INF\/(classes|lib)\//.test(file),
  );
  if (files.length === 0) return;
  // A constraint that spells a name decomposed would not guard the composed one.
  const webXml = String(await contents.read(WEB_XML, limits.descriptorBytes));
  if (webXml !== webXml.normalize() || /%C[CD]%|&#/i.test(webXml)) return;
  for (const file of files) {
    const composed = path.join(root, file.normalize());
    await makeFolder(path.dirname(composed));
    // The name is taken already on a disk that knows both spellings.
    await link(path.join(root, file), composed).catch(() => undefined);
  }
}
