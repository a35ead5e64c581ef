/** A revision's `members.json`, which names the installed bundles that it runs on. */
import { readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import { traceLevels as levels } from '../../api/log';
import { choiceSchema } from '../../artifacts/modular/model';
import { installationId } from '../install/bundle-record';
import type { BundleStore } from '../install/bundle-store';
import type { WiringContent } from './revision-wiring';

const FILE = 'members.json';

const webSchema = z.object({
  contextPath: z.string(),
  documentRoot: z.string().optional(),
});

const fileSchema = z.object({
  format: z.literal(1),
  isAtomic: z.boolean(),
  traceLevels: z.record(z.string(), z.enum(levels)).default({}),
  members: z.array(z.object({ installed: installationId, module: z.int(), web: webSchema.optional() })),
  hosts: z.array(installationId),
  choices: z.array(choiceSchema).default([]),
  /** Values are stored as pairs, because any text can be a key. */
  configurations: z.array(
    z.object({
      pid: z.string(),
      factoryPid: z.string().optional(),
      values: z.array(z.tuple([z.string(), z.string()])),
    }),
  ),
});

export async function writeWiring(
  folder: string,
  { isAtomic, traceLevels, members, hosts, choices, configurations }: WiringContent,
): Promise<void> {
  const stored = {
    format: 1,
    isAtomic,
    traceLevels,
    members: members.map((member) => ({ ...member, installed: member.installed.id })),
    hosts: hosts.map(({ id }) => id),
    choices,
    configurations: configurations.map((each) => ({ ...each, values: Object.entries(each.values) })),
  };
  await writeFile(path.join(folder, FILE), JSON.stringify(stored));
}

export async function readWiring(folder: string, store: BundleStore): Promise<WiringContent> {
  const { isAtomic, traceLevels, members, hosts, choices, configurations } = fileSchema.parse(
    JSON.parse(await readFile(path.join(folder, FILE), 'utf8')),
  );
  const find = await store.restore([...members.map(({ installed }) => installed), ...hosts]);
  return {
    isAtomic,
    traceLevels,
    members: members.map((member) => ({ ...member, installed: find(member.installed) })),
    hosts: hosts.map(find),
    choices,
    configurations: configurations.map((each) => ({ ...each, values: Object.fromEntries(each.values) })),
  };
}
