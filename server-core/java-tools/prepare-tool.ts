/** A tool is a published Java library, with a small program of ours that calls it. It is made on first need. */
import { cp, readdir, rm } from 'node:fs/promises';
import path from 'node:path';
import type { Limits } from '../artifacts/limits';
import { unpackArchive } from '../artifacts/unpack/archive';
import { fileNameOf } from '../maven/coordinates';
import { fetchArtifacts } from '../maven/fetch';
import type { FetchContext } from '../maven/fetch-context';
import { compileWithEither } from '../regions/jvm/compile';
import { findJava, NoJava, type Java } from '../regions/jvm/find-java';
import { pins } from '../regions/jvm/pins';
import { readSources } from '../regions/jvm/runtime';
import { cacheKeyOf, makeCachedFolder } from '../support/cached-folder';
import { cacheFolder } from '../support/user-folders';
import { toolPins, type ToolName } from './pins';

const [SOURCES, CLASSES] = ['source', 'classes'];
const MAIN_CLASS = 'dmstudio.tools.Main';

export interface ToolContext extends Pick<FetchContext, 'signal' | 'onProgress'> {
  /** Holds the source of each tool's program, in a folder of the tool's name. */
  readonly toolSources: string;
  readonly limits: Limits;
}

export interface Tool {
  readonly command: string;
  /** The tool's folder, which `args` name files from. */
  readonly cwd: string;
  /** The program's own arguments follow these, and options for the JVM go before them. */
  readonly args: readonly string[];
}

export async function prepareTool(name: ToolName, context: ToolContext): Promise<Tool> {
  const java = await findJava(context.signal).catch((error: unknown) => {
    throw error instanceof NoJava ? new NoJava(`That takes Java 17 or later. ${error.message}`) : error;
  });
  const sources = await readSources(path.join(context.toolSources, name));
  const folder = path.join(cacheFolder('tools'), `${name}-${cacheKeyOf(toolPins[name], sources)}`);
  await makeCachedFolder(folder, (draft) => build(name, draft, java, context));
  const classPath = [CLASSES, ...(await filesIn(folder, '.jar'))].join(path.delimiter);
  return {
    command: java.command,
    cwd: folder,
    args: ['-XX:TieredStopAtLevel=1', '-cp', classPath, MAIN_CLASS],
  };
}

async function build(name: ToolName, folder: string, java: Java, context: ToolContext): Promise<void> {
  const { toolSources, limits, signal, onProgress } = context;
  await fetchArtifacts(toolPins[name], { folder, signal, onProgress });
  for (const zip of toolPins[name].filter(({ extension }) => extension === 'zip')) {
    const file = path.join(folder, fileNameOf(zip));
    await unpackArchive(file, path.join(folder, 'unpacked'), { location: file, limits, signal });
    await rm(file);
  }
  await cp(path.join(toolSources, name), path.join(folder, SOURCES), { recursive: true });
  const [classPath, files] = [await filesIn(folder, '.jar'), await filesIn(folder, '.java')];
  await compileWithEither({ folder, output: CLASSES, classPath, files }, java, signal, () =>
    fetchArtifacts(pins.compiler, { folder, signal, onProgress }),
  );
}

async function filesIn(folder: string, extension: string): Promise<string[]> {
  return (await readdir(folder, { recursive: true })).filter((name) => name.endsWith(extension)).sort();
}
