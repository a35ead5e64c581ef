import { existsSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { isInside } from '../../../support/files';
import type { AllowedImports } from './protocol';

const PATH_OR_URL = /^(\.{1,2}($|[\\/])|[\\/#]|[a-z][a-z\d+.-]*:)/i;

/**
 * Keeps each bundle to its own files, Node's built-ins and what it is wired to. The links in its node_modules
 * do the wiring; this refuses what Node would find further up, and says which header is missing.
 */
export class ImportPolicy {
  private readonly known = new Map<string, AllowedImports>();

  /** `root` holds a folder for each installed bundle. */
  constructor(private readonly root: string) {}

  /** Why `parent` may not load `request`, which Node resolved to `file` or could not find. */
  whyRefused(request: string, parent: string, file: string | undefined): string | undefined {
    const folder = this.folderOf(parent);
    if (folder === undefined || isBuiltin(request) || (file !== undefined && isInside(folder, file)))
      return undefined;
    const { bundle, packages, unwired } = this.allowedImportsOf(folder);
    if (PATH_OR_URL.test(request)) {
      // A bundle may load a file that its user points it to, but not climb out of its own folder.
      const isAllowed = file === undefined || (!request.startsWith('.') && !isInside(this.root, file));
      return isAllowed
        ? undefined
        : `Cannot load '${request}': it lies outside ${bundle}. Name its package in Import-Package instead.`;
    }
    const name = request.split('/', request.startsWith('@') ? 2 : 1).join('/');
    // If one of the bundle's own npm packages lacks a file, the manifest is not to blame.
    const isOwn = file === undefined && existsSync(path.join(folder, 'content', 'node_modules', name));
    if (isOwn || packages.includes(name)) return undefined;
    if (unwired.includes(name))
      return `Cannot load '${name}': ${bundle} imports it as optional, and nothing exported it when it was resolved.`;
    const npm = /^[^@]*\./.test(name)
      ? ''
      : ", or, if it is an npm package, add it to the dependencies in the bundle's package.json";
    return `Cannot load '${name}': ${bundle} does not import it. Add 'Import-Package: ${name}' to its META-INF/MANIFEST.MF${npm}.`;
  }

  private folderOf(file: string): string | undefined {
    if (!isInside(this.root, file)) return undefined;
    return path.join(this.root, path.relative(this.root, file).split(path.sep, 1).join());
  }

  private allowedImportsOf(folder: string): AllowedImports {
    const allowed =
      this.known.get(folder) ??
      (JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8')) as { dmStudio: AllowedImports })
        .dmStudio;
    this.known.set(folder, allowed);
    return allowed;
  }
}
