import path from 'node:path';
import { failure } from '../api/failure';
import type { Manifest } from '../osgi/manifest';

const kindsByExtension = new Map([
  ['.par', 'a PAR'],
  ['.plan', 'a plan'],
  ['.libd', 'a library'],
  ['.properties', 'a configuration artifact'],
]);

/** Names dm Server's other kinds of artifact, which is more use than "unknown file". */
export function refuseUnsupportedName(location: string): void {
  const kind = kindsByExtension.get(path.extname(location).toLowerCase());
  if (kind) throw failure('SPDE3004E', { location, kind });
}

export function refuseBundle(location: string, manifest: Manifest): void {
  if (manifest.get('Bundle-SymbolicName')) throw failure('SPDE3004E', { location, kind: 'an OSGi bundle' });
}
