/** The stored record of an installed bundle, so that a restart restores the same wires without resolving. */
import { readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import { bundleOf } from '../../artifacts/modular/bundle-facts';
import { bundleFactsSchema } from '../../artifacts/modular/model';
import type { AttributeValue } from '../../osgi/attributes';
import { nameOf, versionAttributeOf, versionOf, type Bundle, type Capability } from '../../osgi/bundle';
import { SYSTEM_BUNDLE } from '../../osgi/system-bundle';
import { Version } from '../../osgi/version';
import { OWNED_NAME } from '../../support/owned-folders';
import { InstalledBundle, type BundlePart, type InstalledWire } from './installed-bundle';

const FILE = 'installation.json';

export const installationId = z.string().regex(OWNED_NAME);

const partSchema = z.object({ origin: z.string(), scope: z.string().optional(), facts: bundleFactsSchema });

/** `declarer` and `source` are indexes into a bundle's `parts`: the host is 0, and its fragments follow. */
const wireSchema = z.object({
  declarer: z.int(),
  route: z.string(),
  namespace: z.string(),
  name: z.string(),
  version: z.string(),
  /** Absent for the system bundle. */
  provider: installationId.optional(),
  source: z.int(),
});

const recordSchema = z.object({
  format: z.literal(1),
  parts: z.tuple([partSchema], partSchema),
  repositoryStamp: z.string().optional(),
  wires: z.array(wireSchema),
});

export type StoredWire = z.output<typeof wireSchema>;

export async function writeRecord(installed: InstalledBundle): Promise<void> {
  const { folder, parts, repositoryStamp } = installed;
  const wires = installed.wires.map(({ declarer, requirement, capability, installed: provider, source }) => ({
    declarer: bundlesIn(installed).indexOf(declarer),
    route: requirement.route,
    namespace: capability.namespace,
    name: nameOf(capability),
    version: versionOf(capability).toString(),
    provider: provider?.id,
    source: source.isSystem ? 0 : bundlesIn(provider).indexOf(source),
  }));
  const storedParts = parts.map(({ bundle: { origin, scope }, facts }) => ({ origin, scope, facts }));
  await writeFile(
    path.join(folder, FILE),
    JSON.stringify({ format: 1, parts: storedParts, repositoryStamp, wires }),
  );
}

export async function readRecord(
  folder: string,
): Promise<{ installed: InstalledBundle; wires: StoredWire[] }> {
  const stored: unknown = JSON.parse(await readFile(path.join(folder, FILE), 'utf8'));
  const {
    parts: [host, ...fragments],
    repositoryStamp,
    wires,
  } = recordSchema.parse(stored);
  const partOf = ({ origin, scope, facts }: typeof host): BundlePart => ({
    bundle: { ...bundleOf(facts, origin), scope },
    facts,
  });
  return {
    installed: new InstalledBundle(folder, [partOf(host), ...fragments.map(partOf)], repositoryStamp),
    wires,
  };
}

export function wireOf(
  stored: StoredWire,
  requirer: InstalledBundle,
  installed: InstalledBundle | undefined,
): InstalledWire {
  const { namespace, name, version, route } = stored;
  const declarer = bundlesIn(requirer)[stored.declarer];
  const source = bundlesIn(installed)[stored.source];
  const withSameName = source?.capabilities.filter(
    (each) => each.namespace === namespace && nameOf(each) === name,
  );
  const capability = installed
    ? (withSameName?.find((each) => versionOf(each).toString() === version) ?? withSameName?.[0])
    : systemCapabilityOf(stored);
  if (!declarer || !source || !capability)
    throw new Error(`The wire of '${requirer.bundle.name}' to '${name}' leads nowhere.`);
  // Import-Bundle and Import-Library expand to requirements that no header lists, so those are rebuilt here.
  const requirement = declarer.requirements.find(
    (each) => each.namespace === namespace && each.name === name,
  ) ?? { namespace, name, route, attributes: new Map(), isOptional: false };
  return {
    requirement,
    declarer,
    capability,
    source,
    provider: installed?.bundle ?? SYSTEM_BUNDLE,
    installed,
  };
}

/** Rebuilds a system capability from the stored wire. Only a running JVM can list them, and none runs yet. */
function systemCapabilityOf({ namespace, name, version }: StoredWire): Capability {
  const attributes = new Map<string, AttributeValue>([
    [namespace, name],
    [versionAttributeOf(namespace), Version.parse(version) ?? Version.ZERO],
  ]);
  return { namespace, attributes, uses: [], mandatory: [] };
}

function bundlesIn(installed: InstalledBundle | undefined): Bundle[] {
  return installed?.parts.map(({ bundle }) => bundle) ?? [SYSTEM_BUNDLE];
}
