import { z } from 'zod';

/** A node's report about itself. It is validated, because nodes may run different releases. */
export const nodeSchema = z.object({
  id: z.string(),
  jvmRoute: z.string(),
  host: z.string(),
  applications: z.array(
    z.object({ name: z.string(), version: z.string(), state: z.string(), isFarmed: z.boolean() }),
  ),
  /** The farm's files that this node could not deploy. */
  failures: z.array(z.object({ fileName: z.string(), reason: z.string() })),
});

export type NodeInfo = z.output<typeof nodeSchema>;

/** The name, version and paths that an application takes on a node. */
export const appAddressSchema = z
  .object({
    name: z.string(),
    version: z.string(),
    type: z.string(),
    naming: z.literal('npm').optional(),
    contextPaths: z.array(z.string()),
  })
  // A node of an earlier release writes no `naming`, and leaves it to the type.
  .overwrite((address) => (address.type === 'node' ? { ...address, naming: 'npm' } : address));

export type AppAddress = z.output<typeof appAddressSchema>;

export interface ClusterInfo {
  /** Redis's host and port. */
  readonly address: string;
  readonly isConnected: boolean;
  readonly nodeId: string;
}
