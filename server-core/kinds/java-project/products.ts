/** Finds what a project's build has made that can be deployed. */
import { existsSync } from 'node:fs';
import path from 'node:path';
import { withPath } from '../../artifacts/contents/folder-contents';
import type { ReadContext } from '../../artifacts/limits';
import { JAR_NAME, JAVA_ARCHIVE_NAME } from '../../artifacts/modular/recognise';
import { readManifest } from '../../artifacts/read-manifest';
import { namesIn, statsOf } from '../../artifacts/stamp';
import type { BuildOutput } from '../kind';
import type { Layout } from './layout';

const BY_PRODUCT = /^original-|-(sources|javadoc|tests?|classes|plain)\.\w+$/;
const VERSION = /-(\d+\.\d+|\d+-SNAPSHOT|unspecified\b).*(?=\.\w+$)/;
/** Quarkus makes a folder, whose jar runs only together with the rest. */
const QUARKUS = { folder: 'quarkus-app', jar: 'quarkus-run.jar' };

export interface Product extends BuildOutput {
  readonly module: string;
}

interface Archive {
  readonly file: string;
  readonly size: number;
  readonly timeMs: number;
}

/**
 * The deployed folder's own product if it has one, else one for each module in it that has. With `sinceMs`, only what
 * was made since then counts.
 */
export async function findProducts(
  layout: Layout,
  context: ReadContext,
  sinceMs?: number,
): Promise<Product[]> {
  const products: Product[] = [];
  for (const module of await layout.listModules()) {
    const product = await findProduct(module, layout, context, sinceMs);
    if (product && module === layout.module) return [product];
    if (product) products.push(product);
  }
  return products;
}

async function findProduct(
  module: string,
  { tool }: Layout,
  context: ReadContext,
  sinceMs: number | undefined,
): Promise<Product | undefined> {
  const output = path.join(module, tool.outputFolders[0]);
  const quarkus = path.join(output, QUARKUS.folder);
  const isRecent = ({ timeMs }: Archive): boolean => timeMs >= (sinceMs ?? 0);
  if (existsSync(path.join(quarkus, QUARKUS.jar)) && archivesIn(quarkus).some(isRecent))
    return { module, path: quarkus, fileName: `${path.basename(module)}.jar` };
  // Among the jars of one build the largest has the dependencies. Among those of several, the newest is meant.
  const key = sinceMs === undefined ? 'timeMs' : 'size';
  const archives = archivesIn(path.join(output, tool.archiveFolder)).filter(isRecent);
  for (const { file } of archives.sort((one, other) => other[key] - one[key])) {
    // The version is left out, so that the application keeps its name and address when that changes.
    if (await isDeployable(file, context))
      return { module, path: file, fileName: path.basename(file).replace(VERSION, '') };
  }
  return undefined;
}

function archivesIn(folder: string): Archive[] {
  return namesIn(folder)
    .filter((name) => JAVA_ARCHIVE_NAME.test(name) && !BY_PRODUCT.test(name))
    .flatMap((name) => {
      const file = path.join(folder, name);
      const stats = statsOf(file);
      return stats?.isFile() ? { file, size: Number(stats.size), timeMs: Number(stats.mtimeNs) / 1e6 } : [];
    });
}

async function isDeployable(file: string, context: ReadContext): Promise<boolean> {
  if (!JAR_NAME.test(file)) return true;
  const manifest = await withPath(file, context, (jar) => readManifest(jar, context)).catch(() => undefined);
  return Boolean(manifest?.get('Main-Class') ?? manifest?.get('Bundle-SymbolicName'));
}
