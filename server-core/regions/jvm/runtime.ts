/** The runtime is the jars and the compiled host. It is made once for each release and then only read. */
import { existsSync, readFileSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import path from 'node:path';
import { Failure, failure, reasonOf } from '../../api/failure';
import { fetchArtifacts } from '../../maven/fetch';
import { cacheKeyOf, makeCachedFolder } from '../../support/cached-folder';
import { writeAgentJar } from './agent-jar';
import { compileHost, type Sources } from './compile';
import type { Java } from './find-java';
import { pins } from './pins';

export interface RuntimeRequest {
  readonly java: Java;
  /** The folder of the host's Java source. */
  readonly jvmHost: string;
  /** The folders that may hold a ready runtime. If none does, it is built in the last. */
  readonly places: readonly string[];
  readonly signal: AbortSignal;
  readonly onProgress: (activity: string) => void;
}

/** Returns the runtime's folder, which is named for its content and appears whole or not at all. */
export async function prepareRuntime(request: RuntimeRequest): Promise<string> {
  const sources = await readSources(request.jvmHost);
  const key = cacheKeyOf(pins, sources);
  const candidates = request.places.map((place) => path.join(place, key));
  const ready = candidates.find((folder) => existsSync(folder));
  if (ready) return ready;
  const folder = candidates.at(-1) as string;
  await makeCachedFolder(folder, (draft) => build(draft, sources, request)).catch((error: unknown) => {
    request.signal.throwIfAborted();
    throw error instanceof Failure ? error : failure('SPDE3081E', {}, { reason: reasonOf(error) });
  });
  return folder;
}

async function build(
  folder: string,
  sources: Sources,
  { java, signal, onProgress }: RuntimeRequest,
): Promise<void> {
  await fetchArtifacts(Object.values(pins).flat(), { folder, signal, onProgress });
  await rm(path.join(folder, 'pom.xml'), { force: true });
  onProgress('Compiling the JVM host');
  await compileHost(folder, sources, java, signal);
  await writeAgentJar(folder);
}

/** The files are read synchronously, since each start of a JVM waits for them and they are small. */
export async function readSources(folder: string): Promise<Sources> {
  const names = (await readdir(folder, { recursive: true })).filter((name) => name.endsWith('.java'));
  return names
    .map((name) => name.replaceAll(path.sep, '/'))
    .sort()
    .map((name) => [name, readFileSync(path.join(folder, name), 'utf8')] as const);
}
