import { z } from 'zod';
import type { Identity, ModuleInfo } from '../../api/application';
import type { TraceLevels } from '../../api/log';
import type { Message } from '../../api/message';
import type { Bundle } from '../../osgi/bundle';
import { CONTEXT_KINDS } from '../../osgi/extenders';
import type { Place } from '../contents/contents';

export const headersSchema = z.array(z.tuple([z.string(), z.string()]).readonly()).readonly();

export const bundleFactsSchema = z
  .object({
    type: z.enum(['bundle', 'war']),
    runtime: z.enum(['java', 'node', 'none']),
    headers: headersSchema,
    /** The kinds of context that extenders make for the bundle. */
    contexts: z.array(z.enum(CONTEXT_KINDS)).readonly().optional(),
    /** The headers that would state the needs which the bundle's files show. */
    implied: headersSchema.optional(),
    isExt: z.boolean().optional(),
  })
  .readonly();

/** Plain data from which a bundle can be read again without its files. */
export type BundleFacts = z.output<typeof bundleFactsSchema>;

export function headerIn(headers: BundleFacts['headers'] | undefined, name: string): string | undefined {
  return headers?.findLast(([each]) => each.toLowerCase() === name.toLowerCase())?.[1];
}

export interface WebSettings {
  readonly contextPath: string;
  /** The folder whose files are served; absent if none are. */
  readonly documentRoot?: string;
}

/** A bundle that could be installed. */
export interface BundleSource {
  readonly bundle: Bundle;
  readonly facts: BundleFacts;
  readonly place: Place;
}

export interface BundleModule extends BundleSource {
  readonly info: ModuleInfo;
  readonly web?: WebSettings;
}

export interface Configuration {
  readonly pid: string;
  /** The start of `pid`, if the file's name makes it one of a factory's configurations. */
  readonly factoryPid?: string;
  readonly values: Readonly<Record<string, string>>;
}

/** The artifact that a plan's reference leads to. */
export type FoundMember =
  | { readonly kind: 'file'; readonly path: string }
  | { readonly kind: 'ext'; readonly source: BundleSource }
  | {
      readonly kind: 'deployed';
      readonly identity: Identity;
      readonly modules: readonly ModuleInfo[];
      readonly bundles: readonly Omit<BundleModule, 'info'>[];
      readonly configurations: readonly Configuration[];
    };

export const choiceSchema = z.object({ name: z.string(), version: z.string(), modules: z.array(z.string()) });

/** A plan's reference, resolved: its name as listed, the version found, and the modules that it brought. */
export type Choice = z.output<typeof choiceSchema>;

/** An artifact that goes through the module system, with its plans and PARs flattened. */
export interface ModularArtifact extends Identity {
  readonly contextPath?: string;
  readonly modules: readonly ModuleInfo[];
  readonly bundles: readonly BundleModule[];
  /** The running bundles of the other applications that a plan lists. */
  readonly shared: readonly Bundle[];
  readonly configurations: readonly Configuration[];
  readonly choices: readonly Choice[];
  /** Where each module was read, by module name. A bundle wins over a configuration of the same name. */
  readonly places: ReadonlyMap<string, Place>;
  /** If true, one member that fails to start fails the whole artifact. */
  readonly isAtomic: boolean;
  /** If true, the artifact's imports may be satisfied from the repository. */
  readonly isProvisioned: boolean;
  /** The members' Application-TraceLevels, overridden by the artifact's own. */
  readonly traceLevels: TraceLevels;
  readonly warnings: readonly Message[];
}
