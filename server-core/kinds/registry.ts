import { lstat, stat } from 'node:fs/promises';
import path from 'node:path';
import { failure, type Failure } from '../api/failure';
import type { Message } from '../api/message';
import { FolderContents } from '../artifacts/contents/folder-contents';
import type { ReadContext } from '../artifacts/limits';
import { TARBALL_NAME } from '../artifacts/node/packed-package';
import { withArtifactFiles } from './artifact-files';
import type {
  ArtifactFiles,
  ArtifactKind,
  Described,
  Enclosure,
  FindMember,
  ProjectKind,
  ProjectSources,
} from './kind';
import { isNamedByContent, nameForeignArtifact, namePlainJar } from './undeployable';

export interface Project {
  readonly kind: ProjectKind;
  readonly folder: string;
}

export interface InspectedFolder {
  /** Set if the folder is that of a project. */
  readonly project?: Project;
  readonly findEnclosure?: () => Promise<Enclosure | undefined> | undefined;
}

/** Finds an artifact's kind. A deployment, a dry run, `pack` and the command line all ask here, and so agree. */
export class KindRegistry {
  /** The first kind that detects an artifact gets it. */
  constructor(private readonly kinds: readonly ArtifactKind[]) {}

  get typeLabels(): Record<string, string> {
    return Object.fromEntries(this.kinds.flatMap(({ labels }) => Object.entries(labels)));
  }

  isTextFile(fileName: string): boolean {
    return isNamedByContent(fileName) || this.kinds.some((kind) => kind.isTextFile?.(fileName));
  }

  summariesOfFailure(fileName: string): Message[] {
    return this.kinds.flatMap((kind) => kind.summaryOfFailure?.(fileName) ?? []);
  }

  /** Keeps the artifact open for as long as `use` takes. Throws if the artifact is of no kind. */
  withDetected<Result>(
    location: string,
    fileName: string,
    context: ReadContext,
    use: (kind: ArtifactKind, files: ArtifactFiles) => Promise<Result> | Result,
  ): Promise<Result> {
    return this.withFiles(location, fileName, context, async (files) => {
      const kind = await this.detect(files);
      if (kind) return use(kind, files);
      throw (await this.explainMiss(files)) ?? this.unrecognised(context.location);
    });
  }

  /** `copy` is a work copy: a folder, or a text file. */
  describe(copy: string, fileName: string, context: ReadContext, findMember: FindMember): Promise<Described> {
    return this.withDetected(copy, fileName, context, async (kind, files) => ({
      kind,
      artifact: await kind.describe(files, findMember),
    }));
  }

  /**
   * Says what a folder needs before it is copied. Throws for a folder that is of no kind, which spares copying a huge
   * one that was dropped by mistake. Any other fault is left for the later stages to name.
   */
  async inspectFolder(folder: string, fileName: string, context: ReadContext): Promise<InspectedFolder> {
    if (!(await stat(folder).catch(() => undefined))?.isDirectory()) return {};
    const found = await withArtifactFiles(folder, fileName, context, async (files) => {
      const kind = await this.detect(files);
      return {
        isRecognisable: Boolean(kind ?? (await this.explainMiss(files))),
        project: projectOf(kind, files),
        findEnclosure:
          kind && 'prepare' in kind ? () => kind.enclosureOf?.(files.place.path, context) : undefined,
      };
    }).catch(() => undefined);
    if (found?.isRecognisable === false) throw this.unrecognised(context.location);
    return found ?? {};
  }

  /** Never throws, and asks only the kinds that come before the last kind of project. */
  async findProject(folder: string, fileName: string, context: ReadContext): Promise<Project | undefined> {
    const kinds = this.kinds.slice(0, this.kinds.findLastIndex((kind) => 'build' in kind) + 1);
    if (!(await stat(folder).catch(() => undefined))?.isDirectory()) return undefined;
    return withArtifactFiles(folder, fileName, context, async (files) =>
      projectOf(await this.detect(files, kinds), files),
    ).catch(() => undefined);
  }

  /** `undefined` for a folder that is no project. */
  async sourcesOf(folder: string, context: ReadContext): Promise<ProjectSources | undefined> {
    const project = await this.findProject(folder, path.basename(folder), context);
    return project?.kind.sourcesOf(project.folder).catch(() => undefined);
  }

  /** Never throws. `undefined` for a folder that runs by itself. */
  enclosureOf(folder: string, context: ReadContext): Promise<Enclosure | undefined> {
    return this.inspectFolder(folder, path.basename(folder), context)
      .then(({ findEnclosure }) => findEnclosure?.())
      .catch(() => undefined);
  }

  /** False for an archive that can't be read, since unpacking it names the fault. */
  async runsPacked(archive: string, fileName: string, context: ReadContext): Promise<boolean> {
    if (!this.kinds.some((kind) => kind.runsPacked?.(fileName))) return false;
    return withArtifactFiles(archive, fileName, context, async (files) =>
      Boolean(files.isArchive && (await this.detect(files))?.runsPacked?.(fileName)),
    ).catch(() => false);
  }

  /** The archive that is all there is in an unpacked one, at times in a folder such as `target`. Build servers hand out such zips. */
  async findInnerArchive(
    folder: string,
    fileName: string,
    context: ReadContext,
  ): Promise<string | undefined> {
    const isTakenOut = (name: string): boolean => this.kinds.some((kind) => kind.isTakenOutOfZip?.(name));
    const [only, ...others] = isTakenOut(fileName)
      ? []
      : await new FolderContents(folder, context).children();
    if (!only || others.length > 0) return undefined;
    const file = path.join(folder, only.name);
    // A link may lead round and round.
    if ((await lstat(file)).isSymbolicLink()) return undefined;
    if (only.isFolder) return this.findInnerArchive(file, fileName, context);
    return isTakenOut(only.name) ? file : undefined;
  }

  private async withFiles<Result>(
    location: string,
    fileName: string,
    context: ReadContext,
    use: (files: ArtifactFiles) => Promise<Result>,
  ): Promise<Result> {
    const stats = await stat(location);
    if (!stats.isDirectory() && !stats.isFile())
      throw failure('SPDE3000E', { location: context.location }, { reason: 'It is not a file or a folder.' });
    return stats.isFile() && (this.isTextFile(fileName) || TARBALL_NAME.test(fileName))
      ? use({ fileName, place: { path: location, inner: [] }, context })
      : withArtifactFiles(location, fileName, context, use);
  }

  private async detect(files: ArtifactFiles, kinds = this.kinds): Promise<ArtifactKind | undefined> {
    for (const kind of kinds) if (await kind.detect(files)) return kind;
    return undefined;
  }

  private async explainMiss(files: ArtifactFiles): Promise<Failure | undefined> {
    let fault = await nameForeignArtifact(files);
    for (const kind of this.kinds) fault ??= await kind.explainMiss?.(files);
    return fault ?? namePlainJar(files);
  }

  private unrecognised(location: string): Failure {
    const listOf = (key: 'header' | 'file'): string =>
      this.kinds
        .flatMap(({ marker }) => marker?.[key] ?? [])
        .join(', ')
        .replace(/, (?=[^,]*$)/, ' or ');
    const reason = `It has no ${listOf('header')} in a manifest, and no ${listOf('file')} at its top.`;
    return failure('SPDE3000E', { location }, { reason });
  }
}

function projectOf(kind: ArtifactKind | undefined, { place }: ArtifactFiles): Project | undefined {
  return kind && 'build' in kind ? { kind, folder: place.path } : undefined;
}
