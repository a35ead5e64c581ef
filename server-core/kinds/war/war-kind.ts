import { message } from '../../api/message';
import { FolderContents } from '../../artifacts/contents/folder-contents';
import { withoutExtension } from '../../artifacts/context-path';
import { hasOldSpring } from '../../artifacts/java/old-spring';
import { needsServlet61 } from '../../artifacts/java/servlet-61';
import { asManifestFailure, readManifest } from '../../artifacts/read-manifest';
import { describeMalformedVersion, readWar, WAR_NAME, type War } from '../../artifacts/war';
import { describeLegacyText, Manifest } from '../../osgi/manifest';
import type { ServletSpec } from '../../runtimes/servlet/servlet-runtime';
import { relativeRoot } from '../artifact-files';
import type { ApplicationKind, Artifact, ArtifactFiles } from '../kind';
import { linkComposedNames, mendEncodings } from './for-tomcat';

interface WarArtifact extends Artifact, War {
  readonly contextPath: string;
  readonly root: string;
}

const WEB_CODE = /^(classes\/.*\.class|lib\/[^/]*\.jar|.*\.jspx?)$/i;

/** A folder or zip under any name that has a web.xml, code in WEB-INF or an index.jsp. */
export const unpackedWarKind: ApplicationKind<WarArtifact> = {
  labels: { war: 'WAR' },

  async detect({ contents }) {
    if (!contents) return false;
    if ((await contents.has('WEB-INF/web.xml')) || (await contents.has('index.jsp'))) return true;
    const webInf = (await contents.children()).find(({ name, isFolder }) => isFolder && name === 'WEB-INF');
    return (
      webInf !== undefined && (await contents.enter(webInf, (inner) => inner.find(WEB_CODE))) !== undefined
    );
  },

  describe: describeWar,

  async prepare(war, context): Promise<ServletSpec> {
    const spec = servletSpecOf(war, context.revision);
    if (!war.isJava) return spec;
    const contents = new FolderContents(war.root, context);
    await mendEncodings(war.root, contents, context);
    await linkComposedNames(war.root, contents, context);
    return {
      ...spec,
      needsServlet61: await needsServlet61(contents),
      hasOldSpring: await hasOldSpring(contents),
    };
  },
};

/** Whatever is named `.war`, with or without a web.xml. */
export const warKind: ApplicationKind<WarArtifact> = {
  ...unpackedWarKind,
  detect: ({ fileName }) => Promise.resolve(WAR_NAME.test(fileName)),
  isTakenOutOfZip: (fileName) => WAR_NAME.test(fileName),
  summaryOfFailure: (fileName) =>
    WAR_NAME.test(fileName) ? message('SPSC2000E', { war: fileName }) : undefined,
};

export async function describeWar({ fileName, place, context }: ArtifactFiles): Promise<WarArtifact> {
  const contents = new FolderContents(place.path, context);
  const manifest =
    (await readManifest(contents, context).catch((error: unknown) => {
      throw asManifestFailure(error, context.location);
    })) ?? new Manifest();
  const war = await readWar(contents, manifest, fileName, context);
  const flaws = [
    describeMalformedVersion(manifest) ?? [],
    manifest.headers.filter(({ isLegacy }) => isLegacy).map(describeLegacyText),
  ];
  const warnings = flaws
    .flat()
    .map((reason) => message('SPDE3011W', { location: context.location }, { reason }));
  return {
    ...war,
    warnings,
    type: 'war',
    root: place.path,
    archiveName: `${withoutExtension(fileName)}.war`,
  };
}

export function servletSpecOf(
  { root, contextPath, isJava, accessLog }: WarArtifact,
  revision: { readonly content: string },
): ServletSpec {
  return { runtime: 'servlet', root: relativeRoot(root, revision), contextPath, isJava, accessLog };
}
