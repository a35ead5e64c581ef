import { realpath } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { redirect } from '../pages';
import type { MountedTarget, WebHandler } from '../web-handler';
import { findPublicFile, type Found } from './public-file';
import { StaticFiles } from './static-files';

export interface SiteRules {
  readonly root: string;
  /** The page of a single-page app, which answers navigations to unknown paths. */
  readonly fallback?: string;
  /** The path that the site was built to be served at. */
  readonly base?: string;
  /** The roots of the site's other revisions, whose pages may still be open in a browser. */
  readonly otherRoots: readonly string[];
}

const ASSET =
  /\.([cm]?[jt]sx?|css|map|json|wasm|png|jpe?g|gif|svg|ico|webp|avif|woff2?|ttf|otf|mp[34]|webm|pdf|zip|txt|xml)$/i;
/** A name that holds a hash of the file's content, as bundlers make them. Such a file never changes. */
const HASHED =
  /([.-](?=[\w-]*[\dA-Z])[\w-]{8,}|\/[\da-f]{8,}|-[\w-]{8})(\.chunk)?\.\w+$|^\/(_next\/static|_app\/immutable)\//;
/** The search for a hash takes the square of a path's length. */
const LONGEST_ASSET_PATH = 500;
/** The deepest route from which a relative link to an asset is still followed. */
const DEEPEST_ROUTE = 8;

/** Serves a site's files, and what a front end expects of its host beyond them. */
export class Site implements WebHandler {
  private constructor(
    private readonly files: StaticFiles,
    private readonly base: string | undefined,
  ) {}

  static async open(rules: SiteRules): Promise<Site> {
    const real = { ...rules, root: await realpath(rules.root) };
    const files = await StaticFiles.open(real.root, undefined, (request, wanted) =>
      findSubstitute(real, request, wanted),
    );
    return new Site(files, rules.base);
  }

  handle(request: IncomingMessage, response: ServerResponse, target: MountedTarget): void {
    const { prefix, path, query } = target;
    // A router shows nothing at a path outside its base.
    if (this.base && prefix === '' && path === '/' && isNavigation(request))
      return redirect(response, `${encodeURI(this.base)}/${query}`);
    this.files.handle(request, response, target);
  }

  drain(): Promise<void> {
    return this.files.drain();
  }
}

async function findSubstitute(
  { root, fallback, base, otherRoots }: SiteRules,
  request: IncomingMessage,
  wanted: string,
): Promise<Found | undefined> {
  const path = base && `${wanted}/`.startsWith(`${base}/`) ? wanted.slice(base.length) : wanted;
  const isAsset = ASSET.test(path);
  const isPage = !isAsset && isNavigation(request) && !path.includes('/.');
  const names = [
    path,
    `${path}/index.html`,
    ...(isPage ? [`${path.replace(/\/$/, '')}.html`, fallback ?? []].flat() : []),
    // The fallback page, shown at /users/7, asks for its `./assets/a.js` below /users.
    ...(isAsset && fallback ? tailsOf(path) : []),
  ];
  const candidates = [
    ...names.map((name) => [root, name] as const),
    ...(isAsset && path.length <= LONGEST_ASSET_PATH && HASHED.test(path)
      ? otherRoots.map((other) => [other, path] as const)
      : []),
  ];
  for (const [folder, name] of candidates) {
    const real = folder === root ? root : await realpath(folder).catch(() => folder);
    const found = await findPublicFile(real, name);
    if (found && !found.isFolder) return found;
  }
  return undefined;
}

function isNavigation({ method, headers }: IncomingMessage): boolean {
  const wantsPage =
    headers['sec-fetch-mode'] === 'navigate' || (headers.accept?.includes('text/html') ?? false);
  return wantsPage && (method === 'GET' || method === 'HEAD');
}

/** `/a/b/c.js` gives `/b/c.js` and `/c.js`. */
function tailsOf(path: string): string[] {
  const segments = path.split('/');
  return segments.slice(2, 2 + DEEPEST_ROUTE).map((_, index) => `/${segments.slice(index + 2).join('/')}`);
}
