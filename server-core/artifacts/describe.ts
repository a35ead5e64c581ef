import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { Manifest } from '../osgi/manifest';
import { isFile } from '../support/files';
import type { Artifact, NodeArtifact, PlainArtifact, WebArtifact } from './artifact';
import { FolderContents } from './contents/folder-contents';
import { checkedContextPath, contextPathOfFileName, withoutExtension, withoutScope } from './context-path';
import type { ReadContext } from './limits';
import { descriptorTypeOf, parseLibrary, readDescriptor } from './modular/descriptors';
import { ModuleCollector, type FindMember } from './modular/module-collector';
import { isModular, isPlain, unrecognised } from './modular/recognise';
import { findEntryPoints } from './node/entry-points';
import { readPackageJson } from './node/package-json';
import { asManifestFailure, readManifest, wrapperOf } from './read-manifest';
import { readWar, WAR_NAME } from './war';

/** Works out what an unpacked artifact, or a descriptor file, is. `fileName` is the name that it arrived under. */
export async function describeArtifact(
  copy: string,
  fileName: string,
  context: ReadContext,
  findMember: FindMember,
): Promise<Artifact> {
  const { location } = context;
  const isDescriptor = await isFile(copy);
  const place = { path: isDescriptor ? copy : await unwrap(copy, fileName, context), inner: [] };
  if (isDescriptor && descriptorTypeOf(fileName) === 'library') {
    const { name, version } = (await readDescriptor(place, context, parseLibrary)).library;
    return { type: 'library', name, version: version.toString(), file: copy };
  }
  const modular =
    (isDescriptor ||
      (await isModular(new FolderContents(place.path, context), { place, fileName, context }))) &&
    (await new ModuleCollector(context, findMember).collect({
      place,
      fileName,
      location,
      isFolder: !isDescriptor,
    }));
  return modular || describePlain(copy, fileName, context);
}

/** For what needs no module system: a WAR with no imports, a site or a Node app. */
export async function describePlain(
  content: string,
  fileName: string,
  context: ReadContext,
): Promise<PlainArtifact> {
  const root = await unwrap(content, fileName, context);
  if (WAR_NAME.test(fileName)) return describeWar(root, fileName, context);

  const hasIndex = await isFile(path.join(root, 'index.html'));
  if (await isFile(path.join(root, 'package.json'))) {
    const app = await describeNodeApp(root, fileName, context);
    // Plenty of plain sites carry a package.json for their tooling, with nothing to start.
    const isToolingOnly =
      hasIndex && !app.manifest.scripts.start && (await findEntryPoints(root, app.manifest)).length === 0;
    if (!isToolingOnly) return app;
  }
  // An unpacked WAR under another name must not have its JSPs or protected files passed off as a site.
  if (await isFile(path.join(root, 'WEB-INF', 'web.xml'))) return describeWar(root, fileName, context);
  if (hasIndex) return describeSite(root, fileName, context);
  throw unrecognised(context.location);
}

/** Spares copying a huge folder that was dropped by mistake. */
export async function refuseUnrecognisableFolder(folder: string, context: ReadContext): Promise<void> {
  const { location } = context;
  if (/\.(war|par|jar)$/i.test(location)) return;
  const contents = new FolderContents(await unwrap(folder, location, context), context);
  const hasMetaInf = (await contents.children()).some(({ name }) => /^META-INF$/i.test(name));
  if (!hasMetaInf && !(await isPlain(contents))) throw unrecognised(location);
}

/** Steps into a lone folder: `npm pack` and "compress this folder" both wrap the content in one. */
async function unwrap(content: string, fileName: string, context: ReadContext): Promise<string> {
  const only = await wrapperOf(new FolderContents(content, context));
  if (!only) return content;
  const inner = path.join(content, only.name);
  if (!WAR_NAME.test(fileName)) return inner;
  // A WAR's only folder may well be part of its URLs.
  const isWrapper =
    withoutExtension(only.name) === withoutExtension(fileName) || (await readdir(inner)).includes('WEB-INF');
  return isWrapper ? inner : content;
}

async function describeWar(root: string, fileName: string, context: ReadContext): Promise<WebArtifact> {
  const contents = new FolderContents(root, context);
  const manifest = await readManifest(contents, context).catch((error: unknown) => {
    throw asManifestFailure(error, context.location);
  });
  return { type: 'war', root, ...(await readWar(contents, manifest ?? new Manifest(), fileName, context)) };
}

async function describeNodeApp(root: string, fileName: string, context: ReadContext): Promise<NodeArtifact> {
  const manifest = await readPackageJson(root, context);
  const name = manifest.name || withoutExtension(fileName);
  const { web, contextPath = withoutScope(name) } = manifest.dmStudio;
  return {
    type: 'node',
    name,
    version: manifest.version || '0',
    root,
    contextPath: web ? checkedContextPath(contextPath, context.location) : undefined,
    manifest,
  };
}

function describeSite(root: string, fileName: string, { location }: ReadContext): WebArtifact {
  const name = withoutExtension(fileName);
  const contextPath = contextPathOfFileName(name, location);
  return { type: 'site', name, version: '0', root, contextPath };
}
