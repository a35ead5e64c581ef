import type { Stats } from 'node:fs';
import path from 'node:path';
import { Failure, reasonOf } from '../api/failure';
import { explain, message, type Message } from '../api/message';
import type { Contents } from '../artifacts/contents/contents';
import { FolderContents } from '../artifacts/contents/folder-contents';
import { ZipContents } from '../artifacts/contents/zip-contents';
import type { ReadContext } from '../artifacts/limits';
import { parIdentityOf } from '../artifacts/modular/application-identity';
import { readModule, type Opened } from '../artifacts/modular/bundle-module';
import { descriptorTypeOf, parseLibrary, pidOf } from '../artifacts/modular/descriptors';
import { parsePlan } from '../artifacts/modular/plan';
import { archiveTypeOf, withOpened, ZIP_NAME } from '../artifacts/modular/recognise';
import { readTitle } from '../artifacts/modular/title';
import {
  PACKAGE_NAME,
  parsePackageSummary,
  readPackedPackageJson,
  TARBALL_NAME,
} from '../artifacts/node/packed-package';
import { ManifestError } from '../osgi/manifest';
import { readBytes, TextError } from '../support/text';
import type { ParsedArtifact } from './listing';

/**
 * Identifies a file or folder that a search pattern matched. Returns `undefined` if it is not an artifact.
 */
export async function readRepositoryFile(
  stats: Stats,
  context: ReadContext,
): Promise<ParsedArtifact | undefined> {
  const { location: file, limits } = context;
  const fileName = path.basename(file);
  const read = (contents: Contents): Promise<ParsedArtifact | undefined> =>
    withOpened(contents, { place: { path: file, inner: [] }, fileName, context }, readOpened);
  if (stats.isDirectory()) return read(new FolderContents(file, context));
  if (!stats.isFile()) return undefined;
  if (ZIP_NAME.test(fileName)) return ZipContents.withFile(file, stats.size, context, read);
  if (TARBALL_NAME.test(fileName))
    return npmPackageOf(await readPackedPackageJson(file, limits.descriptorBytes));

  const type = descriptorTypeOf(fileName);
  if (type === undefined) return undefined;
  if (type === 'configuration') return { listing: { type, name: pidOf(fileName), version: '0.0.0' } };
  const bytes = await readBytes(file, limits.descriptorBytes);
  if (type === 'plan') {
    const { name, version } = parsePlan(bytes, file);
    return { listing: { type, name, version: version.toString() } };
  }
  const { library, manifest } = parseLibrary(bytes);
  const headers = manifest.headers.map(({ name, value }) => [name, value] as const);
  const title = manifest.get('Library-Name');
  return {
    library,
    listing: { type, name: library.name, version: library.version.toString(), title, headers },
  };
}

/** Turns an error from `readRepositoryFile` into a warning. */
export function warningOf(error: unknown, bundle: string): Message {
  if (error instanceof ManifestError || error instanceof TextError)
    return message('SPOP0004W', { bundle, error: error.message });
  if (error instanceof Failure)
    return message('SPOP0004W', { bundle, error: explain(error.problem).message });
  return message('SPOP0003W', { bundle }, { reason: reasonOf(error) });
}

async function readOpened(opened: Opened): Promise<ParsedArtifact | undefined> {
  const { contents, manifest, context } = opened;
  const type = archiveTypeOf(opened);
  if (type === undefined)
    return contents instanceof FolderContents
      ? npmPackageOf(await contents.read('package.json', context.limits.descriptorBytes))
      : undefined;
  if (type === 'par') {
    const { name, version } = parIdentityOf(manifest, context.location);
    const title = await readTitle(contents, manifest, 'Application-Name', context);
    return { listing: { type, name, version: version.toString(), title } };
  }
  const { bundle, facts, info, place } = (await readModule(opened, type)).module;
  const { name, title } = info;
  return {
    bundle,
    listing: { type: 'bundle', name, version: bundle.version.toString(), title, facts, inner: place.inner },
  };
}

function npmPackageOf(packageJson: Buffer | undefined): ParsedArtifact | undefined {
  const { name, version } = packageJson ? parsePackageSummary(packageJson) : {};
  return name && version && PACKAGE_NAME.test(name) ? { listing: { type: 'npm', name, version } } : undefined;
}
