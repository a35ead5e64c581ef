import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { failure, type Failure } from '../api/failure';
import { isFile } from '../support/files';
import { DEFAULT_WELCOME_FILES, type Artifact, type NodeArtifact, type StaticArtifact } from './artifact';
import { checkedContextPath, contextPathOfFileName, withoutExtension, withoutScope } from './context-path';
import type { Intake } from './limits';
import { findEntryPoints } from './node/entry-points';
import { readPackageJson } from './node/package-json';
import { readManifest } from './read-manifest';
import { refuseBundle } from './unsupported';
import { describeWar } from './war';

const WAR = /\.war$/i;
const TELLTALES = ['package.json', 'index.html', 'WEB-INF/web.xml', 'META-INF/MANIFEST.MF'];
const SYSTEM_LITTER = /^(\.git|\.DS_Store|\._.*|__MACOSX|Thumbs\.db|desktop\.ini)$/i;

/** Works out what an unpacked artifact is. `fileName` is the name that it arrived under. */
export async function describeArtifact(content: string, fileName: string, intake: Intake): Promise<Artifact> {
  const { location } = intake;
  const root = await unwrap(content, fileName);
  if (WAR.test(fileName)) return describeWar(root, fileName, intake);
  refuseBundle(location, await readManifest(root, intake));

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
  throw unrecognised(location);
}

/** Spares copying a huge folder that was dropped by mistake. */
export async function refuseUnrecognisableFolder(folder: string, location: string): Promise<void> {
  if (WAR.test(location)) return;
  const root = await unwrap(folder, location);
  const present = await Promise.all(TELLTALES.map((name) => isFile(path.join(root, name))));
  if (!present.includes(true)) throw unrecognised(location);
}

function unrecognised(location: string): Failure {
  return failure('SPDE3000E', { location }, { reason: 'It has no package.json or index.html at its top.' });
}

/** Steps into a lone folder: `npm pack` and "compress this folder" both wrap the content in one. */
async function unwrap(content: string, fileName: string): Promise<string> {
  const children = await readdir(content, { withFileTypes: true });
  const [only, ...others] = children.filter(({ name }) => !SYSTEM_LITTER.test(name));
  if (!only?.isDirectory() || others.length > 0 || /^(WEB|META)-INF$/i.test(only.name)) return content;
  const inner = path.join(content, only.name);
  if (!WAR.test(fileName)) return inner;
  // A WAR's only folder may well be part of its URLs.
  const isWrapper =
    withoutExtension(only.name) === withoutExtension(fileName) || (await readdir(inner)).includes('WEB-INF');
  return isWrapper ? inner : content;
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

function describeSite(root: string, fileName: string, { location }: Intake): StaticArtifact {
  const name = withoutExtension(fileName);
  const contextPath = contextPathOfFileName(name, location);
  return { type: 'site', name, version: '0', root, contextPath, welcomeFiles: DEFAULT_WELCOME_FILES };
}
