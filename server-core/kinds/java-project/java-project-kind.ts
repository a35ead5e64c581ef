import { realpath } from 'node:fs/promises';
import path from 'node:path';
import { failure, type Failure } from '../../api/failure';
import { message } from '../../api/message';
import { hasAny, readOrEmpty, type Contents } from '../../artifacts/contents/contents';
import { withoutExtension } from '../../artifacts/context-path';
import { JAVA_ARCHIVE_NAME } from '../../artifacts/modular/recognise';
import { takePrivateCopy } from '../../artifacts/private-copy';
import { MANIFEST } from '../../artifacts/read-manifest';
import { portablePath } from '../../support/files';
import { offerFolders } from '../folder-choices';
import type { BuildContext, ProjectKind } from '../kind';
import { buildTools, maven } from './build-tools';
import { Layout } from './layout';
import { readReactor } from './pom';
import { findProducts, type Product } from './products';
import { runBuild } from './run-build';
import { findWebappFolder } from './webapp-folder';

const BUILD_FILES = buildTools.flatMap(({ buildFiles }) => buildFiles);
/** A folder with one of these can run as it is, and may have a build file only to package it. */
const OTHER_KINDS_FILES = ['package.json', 'index.html', 'WEB-INF/web.xml', MANIFEST];
const SOURCE_FOLDERS = ['java', 'kotlin', 'groovy', 'scala', 'webapp'];

/** The folder or zip of a Maven or Gradle project, or the folder of one of its modules. */
export const javaProjectKind: ProjectKind = {
  labels: { project: 'Maven or Gradle project' },
  marker: { file: 'pom.xml, build.gradle' },

  async detect({ fileName, contents }) {
    if (!contents || JAVA_ARCHIVE_NAME.test(fileName)) return false;
    if (!(await hasAny(contents, BUILD_FILES))) return false;
    return !(await hasAny(contents, OTHER_KINDS_FILES)) || hasJavaSources(contents);
  },

  describe: ({ fileName, context: { location } }) =>
    Promise.resolve({
      type: 'project',
      name: withoutExtension(fileName),
      version: '0',
      warnings: [message('SPDE3156W', { location })],
    }),

  async sourcesOf(folder) {
    const layout = await Layout.of(await realpath(folder));
    const webapp = await findWebappFolder(layout);
    return {
      root: layout.root,
      isOutput: layout.isOutput,
      copiedTo: (entry) =>
        webapp && entry.startsWith(`${webapp}/`) ? entry.slice(webapp.length + 1) : undefined,
    };
  },

  async build(folder, context, { regions }) {
    const { location, settings, isUnpacked, log } = context;
    const layout = await Layout.of(await realpath(folder));
    const pick = (products: readonly Product[], from: Layout): Product | undefined => {
      const modules = products.map(({ module }) => portablePath(from.module, module));
      if (modules.length > 1) throw choiceOf(modules, folder, context);
      return products[0];
    };
    await refuseSeveralDeclared(layout, folder, context);

    if (settings.skipsBuild) {
      const product = pick(await findProducts(layout, context), layout);
      if (!product) throw failure('SPDE3154E', { location });
      return product;
    }
    // An archive's files have the time at which they were unpacked.
    const current = isUnpacked ? [] : await findProducts(layout, context, await layout.lastChangeMs());
    const product = pick(current, layout);
    if (product) {
      log.write('SPDE3157I', { location, file: portablePath(layout.module, product.path) });
      return product;
    }
    const copy = await copySources(layout, context);
    await runBuild(copy, context, regions);
    const built = pick(await findProducts(copy, context, 0), copy);
    if (!built) throw failure('SPDE3152E', { location });
    return built;
  },
};

/** Each build starts from a new copy, so nothing that was deleted from the sources lives on in its output. */
async function copySources({ root, module, isOutput }: Layout, context: BuildContext): Promise<Layout> {
  const { scratch, workDirectory } = context;
  const content = path.join(scratch, path.basename(root));
  const targets = { content, workDirectory, archive: path.join(scratch, 'archive') };
  await takePrivateCopy({ path: root, isForArchive: true, isSkipped: isOutput }, targets, context);
  return Layout.of(await realpath(path.join(content, path.relative(root, module))));
}

/** If the POMs declare several deployable modules, the user must choose one, so asking first spares a build. */
async function refuseSeveralDeclared(layout: Layout, folder: string, context: BuildContext): Promise<void> {
  const poms = layout.tool === maven ? [...(await readReactor(layout.module))] : [];
  const modules = poms
    .filter(([, pom]) => pom.isDeployable)
    .map(([module]) => portablePath(layout.module, module));
  if (modules.length > 1) throw choiceOf(modules, folder, context);
}

function choiceOf(
  modules: readonly string[],
  folder: string,
  { location, isUnpacked }: BuildContext,
): Failure {
  const inserts = { location, modules: modules.join(', ') };
  return failure('SPDE3153E', inserts, offerFolders(folder, modules, isUnpacked));
}

async function hasJavaSources(contents: Contents): Promise<boolean> {
  if ((await readOrEmpty(contents, 'pom.xml')).includes('<module>')) return true;
  const children = await contents
    .enter({ name: 'src', isFolder: true }, (src) =>
      src.enter({ name: 'main', isFolder: true }, (main) => main.children()),
    )
    .catch(() => []);
  return children.some(({ name }) => SOURCE_FOLDERS.includes(name));
}
