/** Builds packages in the work copy. */
import { existsSync } from 'node:fs';
import { cp, rm } from 'node:fs/promises';
import path from 'node:path';
import { failure } from '../../api/failure';
import { lookupOf } from '../../artifacts/node/installed-package';
import { scriptVariablesOf } from '../../artifacts/node/package-json';
import { tidyOutput } from '../../regions/node/tidy-output';
import type { Toolchain } from '../../regions/node/toolchain';
import { makeFolder, removeTree } from '../../support/files';
import { rename } from '../../support/rename';
import type { PrepareContext } from '../kind';
import type { PackageBuild } from './build-plan';
import { findFiles, findOutputs } from './outputs';

const CACHES = ['.next/cache', '.angular/cache', '.parcel-cache', '.turbo', 'node_modules/.cache'];
/** With one of these tsc goes by the files' times, which in a work copy say nothing. */
const BUILD_RECORDS = ['*.tsbuildinfo', '*/*.tsbuildinfo'];
const ERROR_LINES = [
  /\berror TS\d+:|\S\.\w+:\d+:\d+\b.*error/i,
  /\b\w*error\b.*[:\]].*\w|not found|failed to/i,
];
const MANAGERS_LINE = /^(npm |error Command failed| *ELIFECYCLE|[>$] |error during build)/i;
const LONGEST_REASON = 300;

export interface Builder {
  readonly application: string;
  /** The package manager's command. */
  readonly manager: string;
  readonly toolchain: Toolchain;
  readonly context: PrepareContext;
}

export async function runBuild(
  build: PackageBuild,
  { application, manager, toolchain, context }: Builder,
): Promise<void> {
  const { folder, manifest, runsScript } = build;
  const { revision, onOutput } = context;
  await takeCaches(folder, context);
  for (const record of await findFiles(folder, BUILD_RECORDS)) await rm(record);
  const script = { text: `${manager} run build`, env: {}, mayFail: false };
  for (const { text, env, mayFail } of [...(runsScript ? [script] : []), ...build.commands]) {
    let reason: { rank: number; line: string } | undefined;
    onOutput(`$ ${text}`);
    const { succeeded, status, output } = await toolchain.run(text, {
      cwd: folder,
      env: {
        ...toolchain.pathWithToolsOf(lookupOf(folder, revision.content)),
        ...scriptVariablesOf(manifest),
        ...env,
      },
      onOutput: (printed) => {
        const line = tidyOutput(printed, folder);
        const rank = MANAGERS_LINE.test(line)
          ? -1
          : ERROR_LINES.findIndex((pattern) => pattern.test(line.slice(0, LONGEST_REASON)));
        if (rank >= 0 && rank < (reason?.rank ?? Infinity))
          reason = { rank, line: line.slice(0, LONGEST_REASON) };
        if (line) onOutput(line);
      },
    });
    if (succeeded || mayFail) continue;
    const evidence = {
      reason: reason?.line ?? `'${text}' ended with ${status}.`,
      detail: tidyOutput(output, folder),
    };
    throw failure('SPDE3170E', { application }, evidence);
  }
}

/** Copies aside the output that came with the packages, since a failed build may have emptied it. */
export async function backUpOutputs(
  builds: readonly PackageBuild[],
  { revision }: PrepareContext,
): Promise<{ restore(): Promise<void>; discard(): Promise<void> }> {
  const backups = path.join(revision.folder, 'earlier-output');
  const outputs = builds.flatMap(({ folder, outputs: names }) =>
    names.map((name) => path.join(folder, name)),
  );
  const backupOf = (index: number): string => path.join(backups, String(index));
  const isCache = (file: string): boolean => file.endsWith(path.join('.next', 'cache'));
  for (const [index, output] of outputs.entries())
    await cp(output, backupOf(index), {
      recursive: true,
      verbatimSymlinks: true,
      filter: (file) => !isCache(file),
    });
  return {
    async restore() {
      // tsc writes its files even when it fails, and those are not output that came with the app.
      for (const build of builds)
        for (const name of await findOutputs(build)) await removeTree(path.join(build.folder, name));
      for (const [index, output] of outputs.entries()) {
        await makeFolder(path.dirname(output));
        await rename(backupOf(index), output);
      }
    },
    discard: () => removeTree(backups),
  };
}

/** Caches are copied, since tools change them in place. A cache that can't be had only makes the build slower. */
async function takeCaches(folder: string, { previous, revision }: PrepareContext): Promise<void> {
  if (!previous) return;
  const earlier = path.join(previous, path.relative(revision.content, folder));
  for (const cache of CACHES.filter((name) => existsSync(path.join(earlier, name)))) {
    await removeTree(path.join(folder, cache));
    await cp(path.join(earlier, cache), path.join(folder, cache), {
      recursive: true,
      preserveTimestamps: true,
    }).catch(() => removeTree(path.join(folder, cache)));
  }
}
