/** The studio's page has a scheme of its own, since Chromium keeps no compiled code for a `file:` script. */
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { protocol } from 'electron';
import { ifPresent } from '../server-core/support/files';

const SCHEME = 'dm-studio';
/** Only the types that the renderer's build writes, since loading the full table would slow the launch. */
const MEDIA_TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

/** Must be called before the app is ready. */
export function declarePageScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, codeCache: true } },
  ]);
}

/** Returns the page's URL. */
export function servePage(folder: string): string {
  protocol.handle(SCHEME, async ({ url }) => {
    // A parsed path has no `..` left, and it is not decoded, so it stays in the folder.
    const file = path.join(folder, new URL(url).pathname);
    const type = MEDIA_TYPES[path.extname(file)];
    const content = type && (await ifPresent(readFile(file)));
    return content
      ? new Response(content, { headers: { 'content-type': type } })
      : new Response(null, { status: 404 });
  });
  return `${SCHEME}://studio/index.html`;
}
