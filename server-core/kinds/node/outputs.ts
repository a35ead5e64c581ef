/** Where a package's build puts its output, and how old that is. */
import { existsSync, lstatSync } from 'node:fs';
import path from 'node:path';
import { INDEX } from '../../artifacts/front-page';
import { frameworkOf } from '../../artifacts/node/frameworks';
import type { Package } from '../../artifacts/node/package-json';
import { namesIn } from '../../artifacts/stamp';
import { EventLoopYielder } from '../../support/event-loop-yielder';
import { isInside } from '../../support/files';
import { readText } from '../../support/text';

const USUAL_SITES = ['dist', 'build', 'out', '_site'];
const USUAL_OUTPUTS = [...USUAL_SITES, '.next', '.output', '.svelte-kit/output'];
/** `next dev` writes to `.next` too, so only this file tells of a build. */
const MARKERS: Readonly<Record<string, string>> = { '.next': '.next/BUILD_ID' };
/** An app may write data beside its output, which makes that no newer. */
const BUILT_FILE = /\.([cm]?js|html|css)$|BUILD_ID$/;
const NOT_A_SOURCE = /^(node_modules|coverage)$|\.(tsbuildinfo|log)$/;

/** The output folders that are there, as paths from the package's folder. */
export async function findOutputs({ folder, manifest }: Package): Promise<string[]> {
  const build = manifest.scripts.build ?? '';
  const tsconfig = await readText(path.join(folder, 'tsconfig.json')).catch(() => '');
  const configured = [
    /^[^/\r\n]*"outDir"\s*:\s*"([^"]+)"/m.exec(tsconfig),
    /(?:--out-?dir|\s-d)[= ](\S+)/i.exec(build),
  ];
  const names = [
    ...USUAL_OUTPUTS,
    ...(frameworkOf(manifest)?.sites ?? []).filter((site) => !site.includes('*')),
    ...configured.flatMap((match) => match?.[1] ?? []),
  ].map((name) => path.posix.normalize(name).replace(/\/$/, ''));
  // Some projects keep the scripts of their build in a folder named `build`.
  const holdsScripts = (name: string): boolean =>
    ['node ', '--config '].some((word) => build.replaceAll('./', '').includes(`${word}${name}/`));
  return [...new Set(names)].filter((name) => {
    const output = path.resolve(folder, name);
    const isWithinAnother = names.some((other) => other !== '.' && name.startsWith(`${other}/`));
    return (
      output !== folder &&
      isInside(folder, output) &&
      !isWithinAnother &&
      !holdsScripts(name) &&
      existsSync(output)
    );
  });
}

/** When the oldest of the outputs was last built. 0 if there is none. */
export async function builtAtMs(folder: string, outputs: readonly string[]): Promise<number> {
  const isBuilt = (file: string, isFolder: boolean): boolean => !isFolder && BUILT_FILE.test(file);
  const times: number[] = [];
  for (const name of outputs)
    times.push(await newestMs([path.join(folder, MARKERS[name] ?? name)], isBuilt, () => false));
  return times.length === 0 ? 0 : Math.min(...times);
}

/** A folder's own time counts, since deleting a source changes nothing else. */
export function changedAtMs(folder: string, outputs: readonly string[]): Promise<number> {
  const skipped = new Set(outputs.map((name) => path.join(folder, name)));
  const isSkipped = (file: string, isFolder: boolean): boolean => {
    const name = path.basename(file);
    return (
      skipped.has(file) ||
      NOT_A_SOURCE.test(name) ||
      (isFolder && name.startsWith('.') && name !== '.vitepress')
    );
  };
  return newestMs(
    namesIn(folder).map((name) => path.join(folder, name)),
    () => true,
    isSkipped,
  );
}

/** The folder of a front end's built pages. One that was written since `builtSinceMs` is preferred, whatever its name. */
export async function findSiteOutput(
  { folder, manifest }: Package,
  builtSinceMs = Infinity,
): Promise<string | undefined> {
  const pagesIn = (sites: readonly string[]): Promise<string[]> =>
    findFiles(
      folder,
      sites.map((site) => `${site}/${INDEX}`),
    );
  const usual = await pagesIn([...(frameworkOf(manifest)?.sites ?? []), ...USUAL_SITES, 'dist/*']);
  const isNew = (page: string): boolean => lstatSync(page).mtimeMs >= builtSinceMs;
  const page =
    usual.find(isNew) ??
    (builtSinceMs < Infinity ? (await pagesIn(['*', '*/*'])).find(isNew) : undefined) ??
    usual[0];
  return page && path.dirname(page);
}

/** The matching files, in the order of the patterns. */
export async function findFiles(folder: string, patterns: readonly string[]): Promise<string[]> {
  const found: string[] = [];
  for (const pattern of patterns) {
    const options = { cwd: folder, ignore: ['node_modules/**'] };
    const matches = pattern.includes('*')
      ? (await (await import('tinyglobby')).glob(pattern, options)).sort()
      : [pattern];
    found.push(...matches.map((match) => path.join(folder, match)).filter(existsSync));
  }
  return found;
}

type Test = (file: string, isFolder: boolean) => boolean;

async function newestMs(tops: readonly string[], counts: Test, isSkipped: Test): Promise<number> {
  const yielder = new EventLoopYielder();
  let newest = 0;
  // The list grows while it is walked.
  const queue = [...tops];
  for (const file of queue) {
    const stats = lstatSync(file, { throwIfNoEntry: false });
    await yielder.yieldIfDue();
    if (!stats || isSkipped(file, stats.isDirectory())) continue;
    if (counts(file, stats.isDirectory())) newest = Math.max(newest, stats.mtimeMs);
    if (stats.isDirectory()) for (const name of namesIn(file)) queue.push(path.join(file, name));
  }
  return newest;
}
