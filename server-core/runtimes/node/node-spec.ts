import { z } from 'zod';
import { rootSchema } from '../common/root-folder';

export const nodeSpecSchema = z.object({
  runtime: z.literal('node'),
  root: rootSchema,
  servesHttp: z.boolean(),
  isBuilt: z.boolean().optional(),
  /**
   * A command line. It is read anew at each start, since it may name variables. A revision from before journal format 4
   * has none, and starts as it always has: with no shell, and none of the steps before its server.
   */
  start: z.string().optional(),
  /** The steps of the start that belong to the build, as they are written. */
  buildSteps: z.array(z.string()).optional(),
  /** The variables that come with `start`. The application's own settings override them. */
  env: z.record(z.string(), z.string()).optional(),
  /** The versions of Node that it asks for, the most exact first. */
  nodeVersions: z.array(z.object({ range: z.string(), file: z.string() })).optional(),
  /** The package manager that its scripts may call, in case that has been fetched for it. */
  packageManager: z.object({ name: z.string(), version: z.string() }).optional(),
  prefersHost: z.boolean().optional(),
});

export type NodeSpec = z.output<typeof nodeSpecSchema>;
