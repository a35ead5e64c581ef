import path from 'node:path';
import { failure } from '../../api/failure';
import type { Contents } from '../../artifacts/contents/contents';
import { contextPathOfFileName, identityOfFileName, withoutExtension } from '../../artifacts/context-path';
import { copyClassPath } from '../../artifacts/java/copy-class-path';
import { readExecutableJar, type ExecutableJar } from '../../artifacts/java/executable-jar';
import type { JarSpec } from '../../runtimes/jar/jar-runtime';
import { relativeRoot } from '../artifact-files';
import type { ApplicationKind, Artifact, ArtifactFiles } from '../kind';

interface JarArtifact extends Artifact {
  readonly jar: ExecutableJar;
  readonly root: string;
  /** Absent if `root` is the jar, unpacked. */
  readonly file?: string;
  /** The jar came without the folder that it was in. */
  readonly isAlone?: boolean;
}

const JAR_NAME = /(?<=.)\.jar$/i;

/** A jar with a Main-Class, packed or as a folder. */
export const jarKind: ApplicationKind<JarArtifact> = {
  labels: { jar: 'Executable jar' },
  marker: { header: 'Main-Class' },
  // Programs read their own jar, and unpacking would break a signature, or two classes whose names differ in case.
  runsPacked: (fileName) => JAR_NAME.test(fileName),

  async detect({ fileName, contents, context }) {
    const jar = contents && (await readExecutableJar(contents, context));
    // An IDE may leave a manifest in a folder of sources.
    return jar !== undefined && (JAR_NAME.test(fileName) || (await contents?.find(/\.class$/)) !== undefined);
  },

  async describe(files) {
    const { place, contents } = files;
    const described = await describeJar(files, contents);
    return files.isArchive
      ? { ...described, root: path.dirname(place.path), file: path.basename(place.path), isAlone: true }
      : {
          ...described,
          root: place.path,
          archiveName: `${withoutExtension(files.fileName.replace(JAR_NAME, ''))}.jar`,
        };
  },

  async prepare({ root, file, isAlone, jar }, context): Promise<JarSpec> {
    const { revision, original } = context;
    if (isAlone && original) await copyClassPath(jar.classPath, path.dirname(original), root, context);
    return { runtime: 'jar', root: relativeRoot(root, revision), file, ...jar };
  },
};

/** A folder or zip with one executable jar at its top, and beside it the files that the jar needs. */
export const jarFolderKind: ApplicationKind<JarArtifact> = {
  labels: jarKind.labels,
  prepare: (artifact, context, services) => jarKind.prepare(artifact, context, services),

  detect: async (files) => (await findOnlyJar(files)) !== undefined,

  async describe(files) {
    const file = (await findOnlyJar(files)) ?? '';
    const described = await files.contents?.enter({ name: file, isFolder: false }, (inner) =>
      describeJar(files, inner),
    );
    if (!described) throw failure('SPDE3000E', { location: files.context.location });
    return { ...described, root: files.place.path, file };
  },
};

async function describeJar(
  { fileName, context }: ArtifactFiles,
  contents: Contents | undefined,
): Promise<Omit<JarArtifact, 'root'>> {
  const jar = contents && (await readExecutableJar(contents, context));
  if (!jar) throw failure('SPDE3000E', { location: context.location });
  const { name, version } = identityOfFileName(fileName);
  const contextPath = contextPathOfFileName(withoutExtension(name.replace(JAR_NAME, '')), context.location);
  return { jar, type: 'jar', name, version, contextPath };
}

async function findOnlyJar({ contents, context }: ArtifactFiles): Promise<string | undefined> {
  const found: string[] = [];
  for (const child of (await contents?.children()) ?? []) {
    if (child.isFolder || !JAR_NAME.test(child.name)) continue;
    const jar = await contents
      ?.enter(child, (inner) => readExecutableJar(inner, context))
      .catch(() => undefined);
    if (jar && found.push(child.name) > 1) return undefined;
  }
  return found[0];
}
