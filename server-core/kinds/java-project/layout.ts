import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { isEditorFile } from '../../artifacts/fingerprint';
import { namesIn, statsOf } from '../../artifacts/stamp';
import { EventLoopYielder } from '../../support/event-loop-yielder';
import { portablePath } from '../../support/files';
import { gradle, maven, type BuildTool } from './build-tools';
import { readPom, readReactor } from './pom';

/** How far above a module its project's top is looked for. */
const MOST_LEVELS = 4;
/** Plugins write these beside the POM as they build. */
const GENERATED_POMS = ['dependency-reduced-pom.xml', '.flattened-pom.xml'];

/** Where a project's parts are. The folder that was deployed may be one module of a larger project. */
export class Layout {
  private constructor(
    readonly tool: BuildTool,
    readonly module: string,
    /** The folder in which the tool runs. */
    readonly top: string,
    /** Holds all that the build reads. It is above `top` if a parent POM is. */
    readonly root: string,
  ) {}

  static async of(module: string): Promise<Layout> {
    if (hasBuildFile(module, maven)) {
      const top = await findReactor(module);
      return new Layout(maven, module, top, await findTopParent(top));
    }
    const top = await findGradleRoot(module);
    return new Layout(gradle, module, top, top);
  }

  /** True for what a build has made. `entry` is a path from `root`, with `/`. */
  readonly isOutput = (entry: string): boolean => {
    const names = entry.split('/');
    const name = names.at(-1) ?? '';
    if (names.includes('src')) return false;
    if (GENERATED_POMS.includes(name)) return true;
    return this.tool.outputFolders.includes(name) && !hasBuildFile(path.join(this.root, entry), this.tool);
  };

  /** When a source last changed. A folder of sources counts too, since its time shows a deletion. */
  async lastChangeMs(): Promise<number> {
    let latest = 0;
    for await (const { entry, isFolder, changeMs } of this.walk('', () => true))
      if (!isFolder || entry.split('/').includes('src')) latest = Math.max(latest, changeMs);
    return latest;
  }

  /** The module's folder, and then those of the modules in it. */
  async listModules(): Promise<string[]> {
    if (this.tool === maven) return [...new Set([this.module, ...(await readReactor(this.module)).keys()])];
    const modules = [this.module];
    const start = portablePath(this.root, this.module);
    for await (const { entry, isFolder } of this.walk(start, (name) => !/^(\.|src$|buildSrc$)/.test(name)))
      if (isFolder) modules.push(path.join(this.root, entry));
    return modules;
  }

  private async *walk(
    start: string,
    isWanted: (name: string) => boolean,
  ): AsyncGenerator<{ entry: string; isFolder: boolean; changeMs: number }> {
    const yielder = new EventLoopYielder();
    // The list grows while it is walked.
    const folders = [start];
    for (const folder of folders) {
      for (const name of namesIn(path.join(this.root, folder))) {
        const entry = path.posix.join(folder, name);
        const isSkipped =
          !isWanted(name) || name === 'node_modules' || isEditorFile(name) || this.isOutput(entry);
        const stats = isSkipped ? undefined : statsOf(path.join(this.root, entry));
        await yielder.yieldIfDue();
        if (!stats) continue;
        if (stats.isDirectory()) folders.push(entry);
        yield { entry, isFolder: stats.isDirectory(), changeMs: Number(stats.mtimeNs) / 1e6 };
      }
    }
  }
}

function hasBuildFile(folder: string, { buildFiles }: BuildTool): boolean {
  return buildFiles.some((name) => existsSync(path.join(folder, name)));
}

function ancestorsOf(folder: string): string[] {
  const all = Array.from({ length: MOST_LEVELS }, (_, level) => path.join(folder, '../'.repeat(level), '..'));
  return [...new Set(all)].filter((each) => each !== folder);
}

/** The highest folder whose POM has this one among its modules. */
async function findReactor(module: string): Promise<string> {
  for (const folder of ancestorsOf(module))
    if ((await readPom(folder))?.modules.includes(module)) return findReactor(folder);
  return module;
}

async function findTopParent(folder: string): Promise<string> {
  const above = path.dirname(folder);
  const parentId = (await readPom(folder))?.parentId;
  const isParent =
    above !== folder && parentId !== undefined && parentId === (await readPom(above))?.artifactId;
  return isParent ? findTopParent(above) : folder;
}

/** As Gradle does, takes the nearest settings file, if that names the folder. */
async function findGradleRoot(module: string): Promise<string> {
  for (const folder of [module, ...ancestorsOf(module)]) {
    for (const name of ['settings.gradle', 'settings.gradle.kts']) {
      const settings = await readFile(path.join(folder, name), 'utf8').catch(() => undefined);
      if (settings !== undefined) return settings.includes(path.basename(module)) ? folder : module;
    }
  }
  return module;
}
