import path from 'node:path';
import { pathToFileURL } from 'node:url';

const NODES_OWN_LINE = /^\s+at (.* \()?node:[^)]*\)?$|^Node\.js v\d/;

const HOSTS_OWN_LINE = /^\s+at .*[\\/]dist[\\/]region[\\/]/;

/**
 * Makes paths relative to the user's project, since a failed revision's folder is gone by the time anyone
 * reads the output.
 */
export function withRelativePaths(output: string, root: string): string {
  return output.replaceAll(`${pathToFileURL(root).href}/`, '').replaceAll(root + path.sep, '');
}

/** A Node process's output, with relative paths and without Node's own stack frames. */
export function tidyOutput(output: string, root: string): string {
  return withRelativePaths(output, root)
    .split('\n')
    .filter((line) => !NODES_OWN_LINE.test(line))
    .join('\n')
    .trim();
}

/** `tidyOutput` for installed bundles, whose folders are `<root>/<id>/content`. */
export function tidyBundleOutput(output: string, root: string): string {
  const lines = tidyOutput(output, root).split('\n');
  return lines
    .filter((line) => !HOSTS_OWN_LINE.test(line))
    .join('\n')
    .replace(/\b[\da-f]{12}[\\/]content[\\/]/g, '');
}
