import { existsSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import path from 'node:path';
import type { Stage } from '../../api/application';
import type { Artifact } from '../../artifacts/artifact';
import { describeArtifact } from '../../artifacts/describe';
import type { Intake } from '../../artifacts/limits';
import type { FindMember } from '../../artifacts/modular/composer';
import { descriptorTypeOf } from '../../artifacts/modular/descriptors';
import { takePrivateCopy, type Copied, type Original } from '../../artifacts/private-copy';
import { unpackArchive } from '../../artifacts/unpack/archive';
import type { Revision } from '../storage/work-area';

/** The first stages of the pipeline: copy, verify and describe. */
export class Reception {
  private readonly unpacked = new Set<string>();

  constructor(
    private readonly fileName: string,
    private readonly intake: Intake,
    private readonly enter: (stage: Stage) => void,
  ) {}

  async receive(original: Original, revision: Revision): Promise<Copied> {
    const { intake } = this;
    this.enter('copy');
    const copied = await takePrivateCopy(original, revision, intake);

    this.enter('verify');
    if (copied === 'archive' && descriptorTypeOf(this.fileName)) {
      await mkdir(revision.content);
      await rename(revision.archive, descriptorIn(revision));
    } else if (copied === 'archive') {
      await unpackArchive(revision.archive, revision.content, intake);
      await rm(revision.archive);
      this.unpacked.add(revision.id);
    }
    return copied;
  }

  describe(revision: Revision, findMember: FindMember): Promise<Artifact> {
    this.enter('describe');
    const intake = { ...this.intake, wasUnpacked: this.unpacked.has(revision.id) };
    return describeArtifact(copyIn(revision, this.fileName), this.fileName, intake, findMember);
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
