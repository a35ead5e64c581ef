import path from 'node:path';
import { failure } from '../../api/failure';
import { withPath } from '../../artifacts/contents/folder-contents';
import {
  checkedContextPath,
  contextPathOfFileName,
  withoutExtension,
  withoutScope,
} from '../../artifacts/context-path';
import { readPackageJson } from '../../artifacts/node/package-json';
import { readPackedPackageJson, TARBALL_NAME } from '../../artifacts/node/packed-package';
import { PNPM_WORKSPACE } from '../../artifacts/node/workspace';
import type { ApplicationKind, ArtifactFiles } from '../kind';
import { findMissingPackages } from './dependencies';
import { enclosureOf } from './enclosure';
import { isFrontEnd, isPlainSite, isSiteWithTooling } from './front-ends';
import { Preparation } from './preparation';
import { openProject, type NodeArtifact } from './project';
import { findRunnableMember } from './runnable-members';

const PACKAGE_JSON = 'package.json';

/** A folder, zip or tarball with a package.json. A front end among them is built, and then served as a site. */
export const nodeKind: ApplicationKind<NodeArtifact> = {
  labels: { node: 'Node app' },
  marker: { file: PACKAGE_JSON },

  async detect(files) {
    const { place, contents, context } = files;
    if (!contents)
      return (
        isPackedTarball(files) &&
        (await readPackedPackageJson(place.path, context.limits.descriptorBytes)) !== undefined
      );
    if (await contents.has(PACKAGE_JSON)) return !(await isPlainSite(contents, context));
    return (await contents.has(PNPM_WORKSPACE)) && !(await contents.has('index.html'));
  },

  explainMiss(files) {
    const { location } = files.context;
    const reason = 'Of tarballs, only an npm package can be judged where it lies.';
    const remedy = 'Unpack it, or deploy it.';
    return Promise.resolve(
      isPackedTarball(files) ? failure('SPDE3000E', { location }, { reason, remedy }) : undefined,
    );
  },

  enclosureOf,

  async describe({ fileName, place, context }) {
    const { location } = context;
    const root = (await findRunnableMember(place.path, context)) ?? place.path;
    const manifest = await readPackageJson(root, context);
    const { web, contextPath } = manifest.dmStudio;
    const isPublished = TARBALL_NAME.test(fileName);
    const folderName = root === place.path ? withoutExtension(fileName) : path.basename(root);
    // A site is named after its folder, whether or not it has to be built.
    if (await withPath(root, context, (contents) => isSiteWithTooling(contents, manifest))) {
      const address = contextPath
        ? checkedContextPath(contextPath, location)
        : contextPathOfFileName(folderName, location);
      return {
        type: 'site',
        name: folderName,
        version: '0',
        contextPath: address,
        root,
        manifest,
        isPublished,
      };
    }
    const name = manifest.name || folderName;
    return {
      type: (await isFrontEnd({ folder: root, manifest })) ? 'site' : 'node',
      name,
      version: manifest.version || '0',
      naming: 'npm',
      contextPath: web ? checkedContextPath(contextPath ?? withoutScope(name), location) : undefined,
      root,
      manifest,
      isPublished,
    };
  },

  async preview(artifact, context, { repository }) {
    const missing = await findMissingPackages(await openProject(artifact, context), context, repository);
    return missing.map((name) => ({ name, from: 'npm' }));
  },

  prepare: async (artifact, context, services) =>
    (await Preparation.open(await openProject(artifact, context), context, services)).run(),
};

function isPackedTarball({ fileName, contents }: ArtifactFiles): boolean {
  return !contents && TARBALL_NAME.test(fileName);
}
