import { failure } from '../../api/failure';
import type { Contents } from '../../artifacts/contents/contents';
import { checkedContextPath, withoutExtension, withoutScope } from '../../artifacts/context-path';
import type { ReadContext } from '../../artifacts/limits';
import { hasDefaultScript } from '../../artifacts/node/entry-points';
import { parsePackageJson, readPackageJson } from '../../artifacts/node/package-json';
import { readPackedPackageJson, TARBALL_NAME } from '../../artifacts/node/packed-package';
import { fetchDependencies } from '../../modules/install/npm-dependencies';
import { supplyPackages } from '../../repository/supply-packages';
import type { NodeSpec } from '../../runtimes/node/node-runtime';
import { relativeRoot } from '../artifact-files';
import type { ApplicationKind, Artifact, ArtifactFiles } from '../kind';

interface NodeArtifact extends Artifact {
  readonly root: string;
}

const PACKAGE_JSON = 'package.json';

/** A folder, zip or tarball with a package.json. */
export const nodeKind: ApplicationKind<NodeArtifact> = {
  labels: { node: 'Node app' },
  marker: { file: PACKAGE_JSON },

  async detect(files) {
    const { place, contents, context } = files;
    if (contents) return (await contents.has(PACKAGE_JSON)) && !(await isSiteWithTooling(contents, context));
    return (
      isPackedTarball(files) &&
      (await readPackedPackageJson(place.path, context.limits.descriptorBytes)) !== undefined
    );
  },

  explainMiss(files) {
    const { location } = files.context;
    const reason = 'Of tarballs, only an npm package can be judged where it lies. Unpack it, or deploy it.';
    return Promise.resolve(
      isPackedTarball(files) ? failure('SPDE3000E', { location }, { reason }) : undefined,
    );
  },

  async describe({ fileName, place: { path: root }, context }) {
    const manifest = await readPackageJson(root, context);
    const name = manifest.name || withoutExtension(fileName);
    const { web, contextPath = withoutScope(name) } = manifest.dmStudio;
    return {
      type: 'node',
      name,
      version: manifest.version || '0',
      naming: 'npm',
      contextPath: web ? checkedContextPath(contextPath, context.location) : undefined,
      root,
    };
  },

  async preview({ root }, context, { repository }) {
    const missing = await supplyPackages(root, {
      repository,
      workDirectory: context.revision.workDirectory,
      context,
    });
    return missing.map((name) => ({ name, from: 'npm' }));
  },

  async prepare({ name, root, contextPath }, context, { repository, regions }): Promise<NodeSpec> {
    const { revision, log } = context;
    await fetchDependencies(
      root,
      name,
      { repository, regions, workDirectory: revision.workDirectory, context },
      log,
    );
    return { runtime: 'node', root: relativeRoot(root, revision), servesHttp: contextPath !== undefined };
  },
};

function isPackedTarball({ fileName, contents }: ArtifactFiles): boolean {
  return !contents && TARBALL_NAME.test(fileName);
}

/** Plenty of plain sites carry a package.json for their tooling, with nothing to start. */
async function isSiteWithTooling(contents: Contents, { limits }: ReadContext): Promise<boolean> {
  if (!(await contents.has('index.html'))) return false;
  // A package.json that can't be read counts as an app's, so that `describe` says what is wrong with it.
  const manifest = await contents
    .read(PACKAGE_JSON, limits.descriptorBytes)
    .then((bytes) => bytes && parsePackageJson(bytes))
    .catch(() => undefined);
  return manifest !== undefined && !manifest.scripts.start && !(await hasDefaultScript(contents, manifest));
}
