import { message } from '../../api/message';
import { FolderContents } from '../../artifacts/contents/folder-contents';
import { withoutExtension } from '../../artifacts/context-path';
import { asManifestFailure, readManifest } from '../../artifacts/read-manifest';
import { readWar, WAR_NAME, type War } from '../../artifacts/war';
import { Manifest } from '../../osgi/manifest';
import type { ServletSpec } from '../../runtimes/servlet/servlet-runtime';
import { relativeRoot } from '../artifact-files';
import type { ApplicationKind, Artifact, ArtifactFiles } from '../kind';

interface WarArtifact extends Artifact, War {
  readonly contextPath: string;
  readonly root: string;
}

/** A folder or zip under any name that has a web.xml. */
export const unpackedWarKind: ApplicationKind<WarArtifact> = {
  labels: { war: 'WAR' },

  detect: async ({ contents }) => (await contents?.has('WEB-INF/web.xml')) ?? false,

  describe: describeWar,

  async prepare(war, { revision, location, signal, onProgress }, { jvm }) {
    if (war.isJava) await jvm.open({ location, signal, onProgress });
    return servletSpecOf(war, revision);
  },
};

/** Whatever is named `.war`, with or without a web.xml. */
export const warKind: ApplicationKind<WarArtifact> = {
  ...unpackedWarKind,
  detect: ({ fileName }) => Promise.resolve(WAR_NAME.test(fileName)),
  summaryOfFailure: (fileName) =>
    WAR_NAME.test(fileName) ? message('SPSC2000E', { war: fileName }) : undefined,
};

export async function describeWar({ fileName, place, context }: ArtifactFiles): Promise<WarArtifact> {
  const contents = new FolderContents(place.path, context);
  const manifest = await readManifest(contents, context).catch((error: unknown) => {
    throw asManifestFailure(error, context.location);
  });
  const war = await readWar(contents, manifest ?? new Manifest(), fileName, context);
  return { ...war, type: 'war', root: place.path, archiveName: `${withoutExtension(fileName)}.war` };
}

export function servletSpecOf(
  { root, contextPath, isJava, accessLog }: WarArtifact,
  revision: { readonly content: string },
): ServletSpec {
  return { runtime: 'servlet', root: relativeRoot(root, revision), contextPath, isJava, accessLog };
}
