import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { BundleActivator } from '../../../api/bundle';
import { isFile, isInside } from '../../../support/files';
import type { HostedBundle } from './protocol';

const SUFFIXES = ['', '.js', '/index.js', '/index.mjs', '/index.cjs'];

type Exports = Partial<BundleActivator> & { readonly default?: Exports };

export async function loadActivator({ root, activator }: HostedBundle): Promise<BundleActivator> {
  const file = await findActivator(root, activator);
  const loaded = (await import(/* @vite-ignore */ pathToFileURL(file).href)) as Exports;
  // A CommonJS module's exports are its `default`, where its functions keep their `this`. An ES module
  // compiled to CommonJS has a second `default` inside that.
  const found = [loaded.default, loaded, loaded.default?.default].find(
    (each) => typeof each?.start === 'function',
  );
  if (!found) throw new Error(`'${activator}' does not export a function 'start'.`);
  return found as BundleActivator;
}

async function findActivator(root: string, activator: string): Promise<string> {
  for (const suffix of SUFFIXES) {
    const file = path.join(root, activator + suffix);
    if (isInside(root, file) && (await isFile(file))) return file;
  }
  throw new Error(`Bundle-Activator names '${activator}', which is not in the bundle.`);
}
