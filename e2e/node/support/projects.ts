import { readdirSync, statSync, utimesSync } from 'node:fs';
import path from 'node:path';
import type { ApplicationInfo } from '../../../server-core/api/application';
import { explain } from '../../../server-core/api/message';
import { inFolder, tarballOf, type Files } from '../../support/files';

export function project(manifest: object, files: Files = {}): Files {
  return { 'package.json': JSON.stringify({ name: 'app', version: '1.0.0', ...manifest }), ...files };
}

/** Source for a server that answers with the expression. */
export function serving(expression: string, port = 'process.env.PORT') {
  return `require('node:http').createServer(async (request, response) => response.end(String(${expression}))).listen(${port});`;
}

export function packed(name: string, manifest: object, files: Files) {
  return tarballOf(inFolder('package', project({ name, ...manifest }, files)));
}

/** A package with one command, which runs `script`. */
export function tool(name: string, script: string) {
  return packed(name, { bin: 'cli.js' }, { 'cli.js': `#!/usr/bin/env node\n${script}` });
}

export function warningsOf({ warnings = [] }: Pick<ApplicationInfo, 'warnings'>) {
  return warnings.map((warning) => `${warning.code} ${explain(warning).message}`);
}

export const pathsIn = (folder: string) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();

/** Changes if anything in the folder is made, changed or removed. */
export function snapshotOf(folder: string) {
  return ['', ...pathsIn(folder)].map((name) => `${name} ${statSync(path.join(folder, name)).mtimeMs}`);
}

/** Dates a file or a folder's content, so that no test depends on the clock's resolution. */
export function backdate(location: string, hours: number) {
  const time = new Date(Date.now() - hours * 3_600_000);
  for (const name of ['', ...(statSync(location).isDirectory() ? pathsIn(location) : [])])
    utimesSync(path.join(location, name), time, time);
}
