import { existsSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import path from 'node:path';
import type { Stage } from '../../api/application';
import type { ReadContext } from '../../artifacts/limits';
import { takePrivateCopy, type Copied, type Original } from '../../artifacts/private-copy';
import { unpackArchive } from '../../artifacts/unpack/archive';
import type { Described, FindMember } from '../../kinds/kind';
import type { KindRegistry } from '../../kinds/registry';
import type { Revision } from '../storage/work-area';

/** The first stages of the pipeline: copy, verify and describe. */
export class ArtifactStager {
  private readonly fileName: string;
  private readonly unpacked = new Set<string>();

  constructor(
    private readonly kinds: KindRegistry,
    private readonly context: ReadContext,
    private readonly enter: (stage: Stage) => void,
  ) {
    this.fileName = path.basename(context.location);
  }

  /** Makes the revision's work copy. */
  async copy(original: Original, revision: Revision): Promise<Copied> {
    const { kinds, context } = this;
    this.enter('copy');
    if ('path' in original) await kinds.refuseUnrecognisableFolder(original.path, context);
    const copied = await takePrivateCopy(original, revision, context);

    this.enter('verify');
    if (copied === 'archive' && kinds.isTextFile(this.fileName)) {
      await mkdir(revision.content);
      await rename(revision.archive, textFileIn(revision));
    } else if (copied === 'archive') {
      await unpackArchive(revision.archive, revision.content, context);
      await rm(revision.archive);
      this.unpacked.add(revision.id);
    }
    return copied;
  }

  describe(revision: Revision, findMember: FindMember): Promise<Described> {
    this.enter('describe');
    const context = { ...this.context, wasUnpacked: this.unpacked.has(revision.id) };
    const { kinds, fileName } = this;
    return kinds.describe(workCopyIn(revision, fileName, kinds), fileName, context, findMember);
  }
}

/** The file or folder in a revision that stands for its original. */
export function workCopyIn(revision: Revision, fileName: string, kinds: KindRegistry): string {
  const textFile = textFileIn(revision);
  return kinds.isTextFile(fileName) && existsSync(textFile) ? textFile : revision.content;
}

function textFileIn({ content }: Revision): string {
  return path.join(content, 'descriptor');
}
