/** The studio's page has a scheme of its own, since Chromium keeps no compiled code for a `file:` script. */
import path from 'node:path';
import { protocol } from 'electron';

const SCHEME = 'dm-studio';

/** Must be called before the app is ready. */
export function declarePageScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, codeCache: true } },
  ]);
}

/** Returns the page's URL. */
export function servePage(folder: string): string {
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- `handle` loads all of Node's fetch, and slows the launch.
  protocol.registerFileProtocol(SCHEME, ({ url }, respond) =>
    // A parsed path has no `..` left, and it is not decoded, so it stays in the folder.
    respond(path.join(folder, new URL(url).pathname)),
  );
  return `${SCHEME}://studio/index.html`;
}
