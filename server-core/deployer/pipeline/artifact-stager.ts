import { existsSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import path from 'node:path';
import type { Stage } from '../../api/application';
import type { Artifact } from '../../artifacts/artifact';
import { describeArtifact } from '../../artifacts/describe';
import type { ReadContext } from '../../artifacts/limits';
import { descriptorTypeOf } from '../../artifacts/modular/descriptors';
import type { FindMember } from '../../artifacts/modular/module-collector';
import { takePrivateCopy, type Copied, type Original } from '../../artifacts/private-copy';
import { unpackArchive } from '../../artifacts/unpack/archive';
import type { Revision } from '../storage/work-area';

/** The first stages of the pipeline: copy, verify and describe. */
export class ArtifactStager {
  private readonly unpacked = new Set<string>();

  constructor(
    private readonly fileName: string,
    private readonly context: ReadContext,
    private readonly enter: (stage: Stage) => void,
  ) {}

  async stage(original: Original, revision: Revision): Promise<Copied> {
    const { context } = this;
    this.enter('copy');
    const copied = await takePrivateCopy(original, revision, context);

    this.enter('verify');
    if (copied === 'archive' && descriptorTypeOf(this.fileName)) {
      await mkdir(revision.content);
      await rename(revision.archive, descriptorIn(revision));
    } else if (copied === 'archive') {
      await unpackArchive(revision.archive, revision.content, context);
      await rm(revision.archive);
      this.unpacked.add(revision.id);
    }
    return copied;
  }

  describe(revision: Revision, findMember: FindMember): Promise<Artifact> {
    this.enter('describe');
    const context = { ...this.context, wasUnpacked: this.unpacked.has(revision.id) };
    return describeArtifact(copyIn(revision, this.fileName), this.fileName, context, findMember);
  }
}

/** The file or folder in a revision that stands for its original. */
export function copyIn(revision: Revision, fileName: string): string {
  const descriptor = descriptorIn(revision);
  return descriptorTypeOf(fileName) && existsSync(descriptor) ? descriptor : revision.content;
}

function descriptorIn({ content }: Revision): string {
  return path.join(content, 'descriptor');
}
