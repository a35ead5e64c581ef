/** Reads from a site's index.html how the site has to be served. */
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { isFile } from '../support/files';
import { withoutComments } from '../support/xml';

export interface FrontPage {
  /** The page that answers navigations to unknown paths. Only a single-page app has one. */
  readonly fallback?: string;
  /** The path that the site was built to be served at, such as `/shop`, if that is not the root. */
  readonly base?: string;
  /** The page links to paths from the root of its host. */
  readonly usesRoot: boolean;
  /** The page names a script that only a bundler can turn into one for browsers. */
  readonly needsBundler: boolean;
  /** Why the page may stay blank. */
  readonly fault?: string;
}

export const INDEX = 'index.html';
/** Windows' editors save these other spellings, which its servers take. */
export const ANY_INDEX = /^index\.html?$/i;
const MOST_SCRIPTS = 200;
const LONGEST_URL = 500;
const LARGEST_READ = 2 ** 20;
const SCRIPT_TAG = /<script\b[^<>]*>/gi;
const UNCOMPILED = /\.(tsx?|jsx|vue|svelte)$/i;
const MOUNT_POINT = /<(div|main)\b[^<>]*\bid=["']?(root|app|__next|q-app|main|mount)\b|<[a-z]+-(root|app)\b/i;
const HASHED_SCRIPT = /[.-](?=[\w-]*[\dA-Z])[\w-]{8,}\.m?js$/;
/** A single-page app's page has no more text than a "Loading…". */
const LONGEST_PLACEHOLDER = 60;

export async function readFrontPage(root: string, index = INDEX): Promise<FrontPage> {
  const text = await textOf(root, index);
  const html = withoutComments(text);
  const baseHref = attributeOf(/<base\b[^<>]*>/i.exec(html)?.[0] ?? '', 'href').slice(0, LONGEST_URL);
  const tags = (html.match(SCRIPT_TAG) ?? []).filter((tag) =>
    /^(module|.*javascript|)$/i.test(attributeOf(tag, 'type')),
  );
  const sources = tags
    .map((tag) => attributeOf(tag, 'src'))
    .filter((source) => source && source.length <= LONGEST_URL && !/^(\w+:|\/\/)/.test(source))
    .slice(0, MOST_SCRIPTS);
  const urls = sources.map((source) => pathOf(source, baseHref));
  const base = await findBase(root, urls);
  const scripts = urls.map((url) => url.slice(base && url.startsWith(`${base}/`) ? base.length + 1 : 1));
  const isShell =
    (MOUNT_POINT.test(html) || scripts.some((script) => HASHED_SCRIPT.test(script))) &&
    visibleTextOf(html).length <= LONGEST_PLACEHOLDER;
  const uncompiled = scripts.find((script) => UNCOMPILED.test(script));
  const isTemplate = isShell && !/<script\b/i.test(html) && text.includes('%PUBLIC_URL%');
  return {
    fallback: (await findDeclaredFallback(root, index)) ?? (isShell && tags.length > 0 ? index : undefined),
    base,
    usesRoot: /\s(src|href)=["']?\/(?!\/)/i.test(html),
    needsBundler: uncompiled !== undefined,
    fault: uncompiled
      ? `A browser can't run '${uncompiled}'.`
      : await describeMissingScript(root, scripts, isTemplate),
  };
}

async function describeMissingScript(
  root: string,
  scripts: readonly string[],
  isTemplate: boolean,
): Promise<string | undefined> {
  for (const script of scripts)
    if (!(await has(root, script))) return `It loads '${script}', which is not there.`;
  return isTemplate ? 'It is the template of a page, and has no script.' : undefined;
}

/** A script at `/shop/assets/a.js` that lies in `assets` shows that the site expects to be at `/shop`. */
async function findBase(root: string, urls: readonly string[]): Promise<string | undefined> {
  for (const url of urls) {
    const segments = url.split('/').slice(1);
    for (let count = 0; count < segments.length; count++)
      if (await has(root, segments.slice(count).join('/')))
        return count === 0 ? undefined : `/${segments.slice(0, count).join('/')}`;
  }
  return undefined;
}

/** Static hosts know two ways to ask for a fallback: a page of this name, and a rule for all paths. */
async function findDeclaredFallback(root: string, index: string): Promise<string | undefined> {
  if (await has(root, '200.html')) return '200.html';
  return /^\/\*\s+\/(index\.html)?\s+200/m.test(await textOf(root, '_redirects')) ? index : undefined;
}

function pathOf(source: string, baseHref: string): string {
  try {
    return decodeURIComponent(new URL(source, new URL(baseHref, 'http://localhost/')).pathname);
  } catch {
    return `/${source}`;
  }
}

function attributeOf(tag: string, name: string): string {
  const [, quoted, singleQuoted, bare] =
    new RegExp(`\\s${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)'|([^\\s>]+))`, 'i').exec(tag) ?? [];
  return quoted ?? singleQuoted ?? bare ?? '';
}

function visibleTextOf(html: string): string {
  return html
    .replace(/<(title|script|style|noscript|svg)\b[^]*?(<\/\1>|$)|<[^<>]*>/gi, '')
    .replace(/\s+/g, ' ')
    .trim();
}

async function has(root: string, file: string): Promise<boolean> {
  return isFile(path.join(root, path.posix.normalize(`/${file}`))).catch(() => false);
}

/** The file is only searched for clues, so one that can't be read counts as empty. */
async function textOf(root: string, file: string): Promise<string> {
  const bytes = await readFile(path.join(root, file)).catch(() => undefined);
  return bytes?.toString('utf8', 0, LARGEST_READ) ?? '';
}
