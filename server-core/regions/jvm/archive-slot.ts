import { existsSync, readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { cacheKeyOf } from '../../support/cached-folder';
import { ifPresent, removeTree } from '../../support/files';
import { rename } from '../../support/rename';
import { pathForJava } from './java-paths';
import type { Toolchain } from './toolchains';

/** An archive is made again once it lacks this share of a JVM's classes. */
const MOST_MISSING = 0.1;
/** From this release on, Java says some things about an archive under the tag `aot`, which earlier ones refuse. */
const AOT_TAG_RELEASE = 25;

/** The place of one JVM's class-data archive. The files' names change with the JDK and with the user's options. */
export class ArchiveSlot {
  readonly archive: string;
  /** The classes that the last dump was given, whether or not it succeeded. */
  private readonly listing: string;

  constructor(
    readonly folder: string,
    readonly toolchain: Toolchain,
    userOptions: readonly string[],
  ) {
    const { home, stamp } = toolchain.java;
    const switches = userOptions.filter((option) => !option.startsWith('-D'));
    const stem = path.join(folder, cacheKeyOf(home, stamp, switches));
    this.archive = `${stem}.jsa`;
    this.listing = `${stem}.txt`;
  }

  /** The options that make a JVM use the archive; none if there is no archive. */
  optionsFor(workingDirectory: string): string[] {
    if (!existsSync(this.archive)) return [];
    return [
      `-XX:SharedArchiveFile=${pathForJava(this.archive, workingDirectory)}`,
      // A damaged archive is then refused, and can't crash the JVM.
      '-XX:+VerifySharedSpaces',
      // Java's remarks on the archive are not the application's output.
      this.toolchain.java.release >= AOT_TAG_RELEASE ? '-Xlog:cds*=off,aot*=off' : '-Xlog:cds*=off',
    ];
  }

  async lacksManyOf(listing: string): Promise<boolean> {
    const [known, wanted] = [new Set(await readClasses(this.listing)), await readClasses(listing)];
    return wanted.filter((each) => !known.has(each)).length > MOST_MISSING * wanted.length;
  }

  /** Moves a new archive in, and removes those for other JDKs and options. */
  async takeArchive(file: string): Promise<void> {
    await removeQuietly(readdirSync(this.folder).map((name) => path.join(this.folder, name)));
    await rename(file, this.archive);
  }

  takeListing(file: string): Promise<void> {
    return rename(file, this.listing);
  }

  discard(): Promise<void> {
    return removeQuietly([this.archive, this.listing]);
  }
}

/** Windows keeps a file that a JVM has mapped. Such a file goes the next time. */
export async function removeQuietly(files: readonly string[]): Promise<void> {
  await Promise.allSettled(files.map(removeTree));
}

/** A class is known by its name and its jar's, which has the library's version. The rest of a URL differs by revision. */
async function readClasses(listing: string): Promise<string[]> {
  const lines = (await ifPresent(readFile(listing, 'utf8')))?.split('\n') ?? [];
  return lines.map((line) => `${line.split('\t', 1).join()} ${/\/([^/]+\.jar)!?\/?$/.exec(line)?.[1] ?? ''}`);
}
