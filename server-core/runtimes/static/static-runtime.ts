import path from 'node:path';
import { z } from 'zod';
import { failure } from '../../api/failure';
import { StaticFiles } from '../../container/site/static-files';
import { isFile } from '../../support/files';
import { findRoot, rootSchema } from '../common/root-folder';
import { servingFiles } from '../common/serving';
import type { RunningRevision, Runtime, RuntimeCapabilities, StartContext } from '../runtime';

const specSchema = z.object({
  runtime: z.literal('static'),
  root: rootSchema,
  /** A file without which the site is not whole. */
  index: z.string(),
});

export type StaticSpec = z.output<typeof specSchema>;

/** Serves a folder's files from the core, with no process. */
export class StaticRuntime implements Runtime<StaticSpec> {
  readonly name = 'static';
  readonly specSchema = specSchema;

  capabilities(): RuntimeCapabilities {
    return { takesSettings: false, hasWiring: false };
  }

  async start(spec: StaticSpec, context: StartContext): Promise<RunningRevision> {
    const root = await findRoot(spec.root, context);
    const index = path.join(root, spec.index);
    if (!(await isFile(index))) throw failure('SPDE0045E', { location: index });
    return servingFiles(await StaticFiles.open(root));
  }
}
