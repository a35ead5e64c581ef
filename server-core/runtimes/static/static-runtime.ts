import path from 'node:path';
import { z } from 'zod';
import { failure } from '../../api/failure';
import { Site } from '../../container/site/site';
import { isFile } from '../../support/files';
import { findRoot, rootSchema } from '../common/root-folder';
import { servingFiles } from '../common/serving';
import type { RunningRevision, Runtime, RuntimeCapabilities, StartContext } from '../runtime';

const specSchema = z.object({
  runtime: z.literal('static'),
  root: rootSchema,
  /** A file without which the site is not whole. */
  index: z.string(),
  isBuilt: z.boolean().optional(),
  /** The page of a single-page app, which answers navigations to unknown paths. */
  fallback: z.string().optional(),
  /** The path that the site was built to be served at. */
  base: z.string().optional(),
  prefersHost: z.boolean().optional(),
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
    const otherRoots = context.history.flatMap(({ content, spec: other }) => {
      const parsed = specSchema.safeParse(other);
      return parsed.success ? path.join(content, parsed.data.root) : [];
    });
    const { fallback, base, prefersHost } = spec;
    return { ...servingFiles(await Site.open({ root, fallback, base, otherRoots })), prefersHost };
  }
}
