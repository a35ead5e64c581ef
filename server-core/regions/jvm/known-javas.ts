import { readFileSync, realpathSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import { cacheKeyOf } from '../../support/cached-folder';
import { makeFolder } from '../../support/files';

const javaSchema = z.object({
  home: z.string(),
  release: z.number(),
  version: z.string(),
  stamp: z.string(),
});

type Description = z.output<typeof javaSchema>;

/** Changes when the Java in that folder is updated or replaced. */
export function stampOfJava(home: string): string {
  const stats = ['bin', 'lib', 'lib/modules'].map((name) =>
    statSync(path.join(home, name), { throwIfNoEntry: false }),
  );
  return cacheKeyOf(stats.map((each) => [each?.ino, each?.size, each?.ctimeMs]));
}

/** Remembers what each Java has said of itself, since asking takes as long as starting a JVM. */
export class KnownJavas {
  constructor(private readonly folder: string) {}

  recall(command: string): Description | undefined {
    try {
      const known = javaSchema.parse(JSON.parse(readFileSync(this.fileOf(realpathSync(command)), 'utf8')));
      return known.stamp === stampOfJava(known.home) ? known : undefined;
    } catch {
      return undefined;
    }
  }

  /** A shim or a script may lead to another Java the next time, so only Java's own program is remembered. Never fails. */
  async remember(command: string, java: Description): Promise<void> {
    try {
      const program = realpathSync(command);
      if (path.dirname(program) !== realpathSync(path.join(java.home, 'bin'))) return;
      await makeFolder(this.folder);
      await writeFile(this.fileOf(program), JSON.stringify(java));
    } catch {
      // This Java is asked again.
    }
  }

  private fileOf(program: string): string {
    return path.join(this.folder, `${cacheKeyOf(program)}.json`);
  }
}
