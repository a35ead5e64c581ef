/** A dump may come from anyone and from any release, so each file is checked before it is drawn. */
import { z } from 'zod';
import type { ProblemKind } from '../../server-core/api/resolution';

const text = z.string();
const identity = z.object({ name: text, version: text, type: text });
const frame = z.object({ function: text, file: text, line: z.number(), column: z.number() });
const thread = z.object({
  id: z.number().optional(),
  name: text,
  state: text,
  application: text.optional(),
  lock: text.optional(),
  lockHolder: text.optional(),
  lockHolderId: z.number().optional(),
  frames: z.array(frame),
});

export const stacksSchema = z.object({
  core: z.object({ pid: z.number(), stack: text, waitsOn: z.array(text), rss: z.number() }),
  regions: z.array(
    z.object({
      name: text,
      version: text,
      pid: z.number(),
      memoryBytes: z.number().optional(),
      activity: z.discriminatedUnion('state', [
        z.object({ state: z.literal('idle'), waitsOn: z.array(text) }),
        z.object({ state: z.enum(['busy', 'paused']), frames: z.array(frame) }),
        z.object({ state: z.literal('threads'), threads: z.array(thread) }),
        z.object({ state: z.enum(['blocked', 'unreachable']) }),
      ]),
    }),
  ),
});

const wire = z
  .object({ version: text, providerId: text, header: text, range: text, isOptional: z.boolean() })
  .partial()
  .extend({ name: text });

const bundles = z.array(
  z.object({
    id: text,
    name: text,
    version: text,
    owner: identity.optional(),
    exports: z.array(z.object({ name: text, version: text })).default([]),
    wires: z.array(wire),
  }),
);

const problem = z.object({
  kind: z.custom<ProblemKind>((kind) => typeof kind === 'string'),
  subject: text.optional(),
  message: text,
  fix: text,
  chains: z.array(z.array(z.object({ bundle: text, says: text }))),
  nearMisses: z.unknown().transform(() => []),
});

export const wiringSchema = z.object({
  bundles,
  arriving: bundles,
  failed: z.object({ problems: z.array(problem) }).optional(),
});

export const applicationsSchema = z.object({
  applications: z.array(identity.extend({ state: text, contextPath: text.optional() })),
  deployments: z.array(z.object({ fileName: text, state: text, stage: text })),
});

export const servicesSchema = z.object({
  registered: z.array(
    z.object({ name: text, scope: text.optional(), properties: z.record(text, z.unknown()) }),
  ),
  awaited: z.array(z.object({ name: text, filter: text.optional() })),
});

export const configSchema = z.object({ server: z.record(text, z.unknown()) }).loose();

export function parsed<Value>(schema: z.ZodType<Value>, json: string | undefined): Value | undefined {
  try {
    return schema.parse(JSON.parse(json ?? ''));
  } catch {
    return undefined;
  }
}
