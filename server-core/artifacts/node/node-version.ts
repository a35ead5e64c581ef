import path from 'node:path';
import validRange from 'semver/ranges/valid';
import { readText } from '../../support/text';
import type { Package } from './package-json';

export interface NodeRequirement {
  readonly range: string;
  /** The name of the file that asks for the range. */
  readonly file: string;
}

const LTS_NAMES = [
  'argon',
  'boron',
  'carbon',
  'dubnium',
  'erbium',
  'fermium',
  'gallium',
  'hydrogen',
  'iron',
  'jod',
  'krypton',
];

/** The versions of Node that a project asks for, the most exact first. `packages` are the app and its workspace's root. */
export async function readNodeRequirements(packages: readonly Package[]): Promise<NodeRequirement[]> {
  const requirements: NodeRequirement[] = [];
  for (const { folder } of packages)
    for (const file of ['.nvmrc', '.node-version'])
      requirements.push({ file, range: rangeOf(await readText(path.join(folder, file)).catch(() => '')) });
  for (const { manifest } of packages)
    requirements.push({ file: 'package.json', range: manifest.engines.node?.trim() ?? '' });
  // An alias such as `lts/*` or `node` names no version.
  return requirements.filter(({ range }) => range !== '' && validRange(range));
}

function rangeOf(text: string): string {
  const version = text.replace(/#.*/g, '').trim().replace(/^v/, '');
  const lts = LTS_NAMES.indexOf(version.toLowerCase().replace(/^lts\//, ''));
  return lts < 0 ? version : String(4 + 2 * lts);
}
