import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { Manifest } from '../osgi/manifest';
import { isFile } from '../support/files';
import type { Artifact, NodeArtifact, PlainArtifact, WebArtifact } from './artifact';
import { FolderContents } from './contents/folder-contents';
import { checkedContextPath, contextPathOfFileName, withoutExtension, withoutScope } from './context-path';
import type { Intake } from './limits';
import { Composer, type FindMember } from './modular/composer';
import { descriptorTypeOf, parseLibrary, readDescriptor } from './modular/descriptors';
import { isModular, isPlain, unrecognised } from './modular/recognise';
import { findEntryPoints } from './node/entry-points';
import { readPackageJson } from './node/package-json';
import { asManifestFailure, readManifest, wrapperOf } from './read-manifest';
import { readWar, WAR_NAME } from './war';

/** Works out what an unpacked artifact, or a descriptor file, is. `fileName` is the name that it arrived under. */
export async function describeArtifact(
  copy: string,
  fileName: string,
  intake: Intake,
  findMember: FindMember,
): Promise<Artifact> {
  const { location } = intake;
  const isDescriptor = await isFile(copy);
  const place = { path: isDescriptor ? copy : await unwrap(copy, fileName, intake), inner: [] };
  if (isDescriptor && descriptorTypeOf(fileName) === 'library') {
    const { name, version } = (await readDescriptor(place, intake, parseLibrary)).library;
    return { type: 'library', name, version: version.toString(), file: copy };
  }
  const modular =
    (isDescriptor ||
      (await isModular(new FolderContents(place.path, intake), { place, fileName, intake }))) &&
    (await new Composer(intake, findMember).compose({ place, fileName, location, isFolder: !isDescriptor }));
  return modular || describePlain(copy, fileName, intake);
}

/** For what needs no module system: a WAR with no imports, a site or a Node app. */
export async function describePlain(
  content: string,
  fileName: string,
  intake: Intake,
): Promise<PlainArtifact> {
  const root = await unwrap(content, fileName, intake);
  if (WAR_NAME.test(fileName)) return describeWar(root, fileName, intake);

  const hasIndex = await isFile(path.join(root, 'index.html'));
  if (await isFile(path.join(root, 'package.json'))) {
    const app = await describeNodeApp(root, fileName, intake);
    // Plenty of plain sites carry a package.json for their tooling, with nothing to start.
    const isToolingOnly =
      hasIndex && !app.manifest.scripts.start && (await findEntryPoints(root, app.manifest)).length === 0;
    if (!isToolingOnly) return app;
  }
  // An unpacked WAR under another name must not have its JSPs or protected files passed off as a site.
  if (await isFile(path.join(root, 'WEB-INF', 'web.xml'))) return describeWar(root, fileName, intake);
  if (hasIndex) return describeSite(root, fileName, intake);
  throw unrecognised(intake.location);
}

/** Spares copying a huge folder that was dropped by mistake. */
export async function refuseUnrecognisableFolder(folder: string, intake: Intake): Promise<void> {
  const { location } = intake;
  if (/\.(war|par|jar)$/i.test(location)) return;
  const contents = new FolderContents(await unwrap(folder, location, intake), intake);
  const hasMetaInf = (await contents.children()).some(({ name }) => /^META-INF$/i.test(name));
  if (!hasMetaInf && !(await isPlain(contents))) throw unrecognised(location);
}

/** Steps into a lone folder: `npm pack` and "compress this folder" both wrap the content in one. */
async function unwrap(content: string, fileName: string, intake: Intake): Promise<string> {
  const only = await wrapperOf(new FolderContents(content, intake));
  if (!only) return content;
  const inner = path.join(content, only.name);
  if (!WAR_NAME.test(fileName)) return inner;
  // A WAR's only folder may well be part of its URLs.
  const isWrapper =
    withoutExtension(only.name) === withoutExtension(fileName) || (await readdir(inner)).includes('WEB-INF');
  return isWrapper ? inner : content;
}

async function describeWar(root: string, fileName: string, intake: Intake): Promise<WebArtifact> {
  const contents = new FolderContents(root, intake);
  const manifest = await readManifest(contents, intake).catch((error: unknown) => {
    throw asManifestFailure(error, intake.location);
  });
  return { type: 'war', root, ...(await readWar(contents, manifest ?? new Manifest(), fileName, intake)) };
}

async function describeNodeApp(root: string, fileName: string, intake: Intake): Promise<NodeArtifact> {
  const manifest = await readPackageJson(root, intake);
  const name = manifest.name || withoutExtension(fileName);
  const { web, contextPath = withoutScope(name) } = manifest.dmStudio;
  return {
    type: 'node',
    name,
    version: manifest.version || '0',
    root,
    contextPath: web ? checkedContextPath(contextPath, intake.location) : undefined,
    manifest,
  };
}

function describeSite(root: string, fileName: string, { location }: Intake): WebArtifact {
  const name = withoutExtension(fileName);
  const contextPath = contextPathOfFileName(name, location);
  return { type: 'site', name, version: '0', root, contextPath };
}
