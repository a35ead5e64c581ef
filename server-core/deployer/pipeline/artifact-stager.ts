import { existsSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import path from 'node:path';
import type { Stage } from '../../api/deployment';
import type { Message } from '../../api/message';
import type { ReadContext } from '../../artifacts/limits';
import { takePrivateCopy, type Copied, type Original } from '../../artifacts/private-copy';
import { unpackArchive, verifyZip } from '../../artifacts/unpack/archive';
import type {
  BuildContext,
  BuildOutput,
  Described,
  Enclosure,
  FindMember,
  ProjectKind,
} from '../../kinds/kind';
import type { KindRegistry, Project } from '../../kinds/registry';
import { removeTree } from '../../support/files';
import { rename } from '../../support/rename';
import type { Revision } from '../storage/work-area';

export type Build = (
  kind: ProjectKind,
  folder: string,
  place: Pick<BuildContext, 'scratch' | 'isUnpacked'>,
) => Promise<BuildOutput>;

export interface CopyOptions {
  /** Without this, a project is copied and described as it is. */
  readonly build?: Build;
  /** The artifact's name, if that is not the source's. */
  readonly fileName?: string;
}

/** The source of a revision's work copy. */
export interface Staged {
  readonly fileName: string;
  /** The file or folder that is described. */
  readonly workCopy: string;
  /** The path that was copied, which for a project is its output, and for a member its workspace. */
  readonly original?: string;
  readonly wasUnpacked?: boolean;
  readonly warnings: readonly Message[];
}

/** The first stages of the pipeline: copy, build, verify and describe. */
export class ArtifactStager {
  private readonly staged = new Map<string, Staged>();

  constructor(
    private readonly kinds: KindRegistry,
    private readonly context: ReadContext,
    private readonly enter: (stage: Stage) => void,
  ) {}

  /** Makes the revision's work copy. That of a project is its output. */
  async copy(original: Original, revision: Revision, options: CopyOptions = {}): Promise<Copied> {
    const { kinds, context } = this;
    const { build, fileName = path.basename(context.location) } = options;
    this.enter('copy');
    const { project, findEnclosure } =
      'path' in original ? await kinds.inspectFolder(original.path, fileName, context) : {};
    if (project && build) {
      await this.takeOutput(project, revision, build, false);
      return 'folder';
    }
    // A folder with a stamp is in pickup, where its neighbours are other applications.
    const enclosure = 'path' in original && original.stamp === undefined && (await findEnclosure?.());
    if (enclosure) return this.takeEnclosure(original, enclosure, fileName, revision);
    const copied = await this.take(original, fileName, revision);
    if (build && this.stagedIn(revision).wasUnpacked) await this.buildIfProject(fileName, revision, build);
    return copied;
  }

  async describe(revision: Revision, findMember: FindMember): Promise<Described> {
    this.enter('describe');
    const { workCopy, fileName, wasUnpacked, warnings } = this.stagedIn(revision);
    const { kind, artifact } = await this.kinds.describe(
      workCopy,
      fileName,
      { ...this.context, wasUnpacked },
      findMember,
    );
    return { kind, artifact: { ...artifact, warnings: [...warnings, ...(artifact.warnings ?? [])] } };
  }

  stagedIn({ id }: Revision): Staged {
    const staged = this.staged.get(id);
    if (!staged) throw new Error(`Revision ${id} has not been copied.`);
    return staged;
  }

  private async take(original: Original, fileName: string, revision: Revision): Promise<Copied> {
    const copied = await takePrivateCopy(original, revision, this.context);
    this.enter('verify');
    const opened =
      copied === 'archive'
        ? await this.open(fileName, revision)
        : { fileName, workCopy: revision.content, warnings: [] };
    this.staged.set(revision.id, {
      ...opened,
      original: 'path' in original ? original.path : undefined,
    });
    return copied;
  }

  private async takeEnclosure(
    original: Original,
    { root, folder, isOutside }: Enclosure,
    fileName: string,
    revision: Revision,
  ): Promise<Copied> {
    const whole = { ...original, path: root, application: folder, isSkipped: isOutside };
    const copied = await this.take(whole, fileName, revision);
    const workCopy = path.join(revision.content, path.relative(root, folder));
    this.staged.set(revision.id, { ...this.stagedIn(revision), workCopy });
    return copied;
  }

  /** Turns the revision's copy of a file into its content. */
  private async open(fileName: string, revision: Revision): Promise<Staged> {
    const { kinds, context } = this;
    const { archive, content } = revision;
    const isText = kinds.isTextFile(fileName);
    if (!isText && !(await kinds.runsPacked(archive, fileName, context))) {
      const warnings = await unpackArchive(archive, content, context);
      await rm(archive);
      const inner = await kinds.findInnerArchive(content, fileName, context);
      if (inner === undefined) return { fileName, workCopy: content, wasUnpacked: true, warnings };
      await rename(inner, archive);
      await removeTree(content);
      return this.open(path.basename(inner), revision);
    }
    if (!isText) await verifyZip(archive, context);
    // The name goes on a command line, and an upload may have any.
    const file = isText
      ? textFileIn(revision)
      : path.join(content, fileName.replace(/[^\w.]+/g, '-').replace(/^-/, '_'));
    await mkdir(content);
    await rename(archive, file);
    return { fileName, workCopy: file, warnings: [] };
  }

  private async buildIfProject(fileName: string, revision: Revision, build: Build): Promise<void> {
    const project = await this.kinds.findProject(revision.content, fileName, this.context);
    if (!project) return;
    const { unpacked } = buildFoldersIn(revision);
    await rename(revision.content, unpacked);
    const folder = path.join(unpacked, path.relative(revision.content, project.folder));
    await this.takeOutput({ ...project, folder }, revision, build, true);
  }

  private async takeOutput(
    { kind, folder }: Project,
    revision: Revision,
    build: Build,
    isUnpacked: boolean,
  ): Promise<void> {
    this.enter('build');
    const output = await build(kind, folder, { scratch: buildFoldersIn(revision).scratch, isUnpacked });
    await this.take({ path: output.path }, output.fileName, revision);
  }
}

/** Call once the revision is prepared, which may still read a build's output. */
export async function removeBuildFolders(revision: Revision): Promise<void> {
  await Promise.all(Object.values(buildFoldersIn(revision)).filter(existsSync).map(removeTree));
}

/** The file or folder in a revision that stands for its original, unless that is an archive that runs packed. */
export function workCopyIn(revision: Revision, fileName: string, kinds: KindRegistry): string {
  const textFile = textFileIn(revision);
  return kinds.isTextFile(fileName) && existsSync(textFile) ? textFile : revision.content;
}

function textFileIn({ content }: Revision): string {
  return path.join(content, 'descriptor');
}

function buildFoldersIn({ folder }: Revision): { readonly scratch: string; readonly unpacked: string } {
  return { scratch: path.join(folder, 'build'), unpacked: path.join(folder, 'project') };
}
