import { stat } from 'node:fs/promises';
import path from 'node:path';
import { failure, type Failure } from '../api/failure';
import type { Message } from '../api/message';
import type { ReadContext } from '../artifacts/limits';
import { TARBALL_NAME } from '../artifacts/node/packed-package';
import { withArtifactFiles } from './artifact-files';
import type { ArtifactFiles, ArtifactKind, Described, FindMember } from './kind';

/** Finds an artifact's kind. A deployment, a dry run, `pack` and the command line all ask here, and so agree. */
export class KindRegistry {
  /** The first kind that detects an artifact gets it. */
  constructor(private readonly kinds: readonly ArtifactKind[]) {}

  get typeLabels(): Record<string, string> {
    return Object.fromEntries(this.kinds.flatMap(({ labels }) => Object.entries(labels)));
  }

  isTextFile(fileName: string): boolean {
    return this.kinds.some((kind) => kind.isTextFile?.(fileName));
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

  /** Spares copying a huge folder that was dropped by mistake. Any other fault is left for the later stages to name. */
  async refuseUnrecognisableFolder(folder: string, context: ReadContext): Promise<void> {
    if (!(await stat(folder).catch(() => undefined))?.isDirectory()) return;
    const isRecognisable = await withArtifactFiles(
      folder,
      path.basename(context.location),
      context,
      async (files) => Boolean((await this.detect(files)) ?? (await this.explainMiss(files))),
    ).catch(() => true);
    if (!isRecognisable) throw this.unrecognised(context.location);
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

  private async detect(files: ArtifactFiles): Promise<ArtifactKind | undefined> {
    for (const kind of this.kinds) if (await kind.detect(files)) return kind;
    return undefined;
  }

  private async explainMiss(files: ArtifactFiles): Promise<Failure | undefined> {
    for (const kind of this.kinds) {
      const fault = await kind.explainMiss?.(files);
      if (fault) return fault;
    }
    return undefined;
  }

  private unrecognised(location: string): Failure {
    const listOf = (key: 'header' | 'file'): string =>
      this.kinds.flatMap(({ marker }) => marker?.[key] ?? []).join(' or ');
    const reason = `It has no ${listOf('header')} in a manifest, and no ${listOf('file')} at its top.`;
    return failure('SPDE3000E', { location }, { reason });
  }
}
