import type { InstalledApp } from '../../artifacts/node/entry-points';
import { lookupOf } from '../../artifacts/node/installed-package';
import type { NodePackage, Package } from '../../artifacts/node/package-json';
import { findWorkspace, siblingsOf, type Workspace } from '../../artifacts/node/workspace';
import type { Artifact, PrepareContext } from '../kind';

export interface NodeArtifact extends Artifact {
  readonly root: string;
  readonly manifest: NodePackage;
  /** The package came as a tarball, which holds what its author has built and seldom the sources. */
  readonly isPublished: boolean;
}

/** A Node app in its work copy, with the workspace around it. */
export interface NodeProject {
  readonly artifact: NodeArtifact;
  readonly app: InstalledApp;
  /** The package in whose folder the install runs: the workspace's root, or else the app. */
  readonly top: Package;
  readonly workspace?: Workspace;
  /** The members that the app depends on, in the order in which they are built. */
  readonly siblings: readonly Package[];
}

export async function openProject(
  artifact: NodeArtifact,
  { revision }: PrepareContext,
): Promise<NodeProject> {
  const { root: folder, manifest } = artifact;
  const workspace = await findWorkspace(folder, revision.content);
  const app = { folder, manifest, lookup: lookupOf(folder, revision.content) };
  const siblings = workspace ? siblingsOf(app, workspace) : [];
  return { artifact, app, top: workspace?.root ?? app, workspace, siblings };
}
