import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { checksumOf } from '../maven/local-repository';
import { WRAPPED_FROM } from '../osgi/manifest';
import { pathForJava } from '../regions/jvm/java-paths';
import { cacheKeyOf, makeCachedFolder } from '../support/cached-folder';
import { runProgram } from '../support/run-program';
import { cacheFolder } from '../support/user-folders';
import { prepareTool, type ToolContext } from './prepare-tool';

const JOB_FILE = 'job.properties';

export interface WrapJob {
  readonly jar: string;
  /** The bundle's symbolic name. */
  readonly name: string;
  /** In Maven's form, which bnd converts. */
  readonly version: string;
  /** The value of the header that marks the bundle as wrapped. */
  readonly origin: string;
  /** The jars that `jar` is known to need. Its imports from these are mandatory, and all others optional. */
  readonly dependencies: readonly string[];
}

/** Makes a bundle of a plain jar. Returns its path in the cache, which has the jar's own file name. */
export async function wrapJar(job: WrapJob, context: ToolContext): Promise<string> {
  const { signal, onProgress } = context;
  const { command, cwd, args } = await prepareTool('bnd', context);
  const key = cacheKeyOf(cwd, job, await checksumOf(job.jar, 'sha256'));
  const folder = path.join(cacheFolder('maven'), 'wrapped', key);
  const fileName = path.basename(job.jar);
  await makeCachedFolder(folder, async (draft) => {
    onProgress(`Wrapping ${fileName}`);
    const values = {
      ...job,
      dependencies: job.dependencies.join('\n'),
      header: WRAPPED_FROM,
      bundle: path.join(draft, fileName),
    };
    const jobFile = path.join(draft, JOB_FILE);
    await writeFile(jobFile, asProperties(values));
    const { succeeded, output } = await runProgram(command, [...args, pathForJava(jobFile, cwd)], {
      cwd,
      signal,
      keptLines: 1,
    });
    if (!succeeded) throw new Error(output);
  });
  return path.join(folder, fileName);
}

/** A file, since the list of dependencies may be too long for a command line. JSON's escapes are valid in properties. */
function asProperties(values: Readonly<Record<string, string>>): string {
  return Object.entries(values)
    .map(([key, value]) => `${key}=${JSON.stringify(value).slice(1, -1)}\n`)
    .join('');
}
