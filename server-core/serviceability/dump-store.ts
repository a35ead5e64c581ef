import { writeFileSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import { dumpCauses, type DumpCause, type DumpInfo } from '../api/dumps';
import { failure } from '../api/failure';
import { ifPresent, makeFolder, removeTree } from '../support/files';

const NAME = new RegExp(
  String.raw`^(\d{4}-\d\d-\d\dT\d\d)-(\d\d)-(\d\d)-(\d{3})Z-(${dumpCauses.join('|')})$`,
);

/**
 * The folder of dumps. The store touches only folders named like dumps, since the configured directory may
 * hold other files.
 */
export class DumpStore {
  constructor(readonly directory: string) {}

  /** Lists the dumps, oldest first. */
  async list(): Promise<DumpInfo[]> {
    const names = await this.names();
    return Promise.all(names.map((name) => this.infoOf(name)));
  }

  /** Writes a dump and returns its name. */
  async add(time: Date, cause: DumpCause, files: ReadonlyMap<string, string>): Promise<string> {
    const name = `${time.toISOString().replace(/[:.]/g, '-')}-${cause}`;
    const folder = path.join(this.directory, name);
    await makeFolder(folder, 0o700);
    try {
      // Write synchronously, so that no other request sees the folder half filled.
      for (const [file, text] of files) writeFileSync(path.join(folder, file), text);
    } catch (error) {
      await removeTree(folder);
      throw error;
    }
    return name;
  }

  async infoOf(name: string): Promise<DumpInfo> {
    const folder = path.join(this.directory, name);
    const files = (await ifPresent(readdir(folder))) ?? [];
    const time = name.replace(NAME, '$1:$2:$3.$4Z');
    return { name, folder, time, cause: name.replace(NAME, '$5') as DumpCause, files: files.sort() };
  }

  async read(name: string, file: string): Promise<string> {
    const { folder, files } = await this.find(name);
    // A heap snapshot is too big to send, and is full of secrets.
    if (!files.includes(file) || !/\.(txt|json)$/.test(file))
      throw failure('SPFF3000E', { name: `${name}/${file}` });
    return readFile(path.join(folder, file), 'utf8');
  }

  async remove(name: string): Promise<void> {
    await removeTree((await this.find(name)).folder);
  }

  async keepLatest(count: number): Promise<void> {
    for (const name of (await this.names()).reverse().slice(count))
      await removeTree(path.join(this.directory, name));
  }

  async find(name: string): Promise<DumpInfo> {
    if (!(await this.names()).includes(name)) throw failure('SPFF3000E', { name });
    return this.infoOf(name);
  }

  private async names(): Promise<string[]> {
    return ((await ifPresent(readdir(this.directory))) ?? []).filter((name) => NAME.test(name)).sort();
  }
}
