import { manifestText } from '../../../e2e/support/bundles';
import type { Bundle, Runtime } from '../../osgi/bundle';
import { readBundle, readLibrary } from '../../osgi/bundle-reader';
import { HeaderReader } from '../../osgi/header-reader';
import { parseManifest } from '../../osgi/manifest-parser';
import { resolve } from '../resolve';
import { listWires } from '../wire-list';
import type { ResolveRequest } from '../wiring';

function headersOf(text: string) {
  return new HeaderReader(parseManifest(Buffer.from(text)));
}

export function bundleFrom(text: string, runtime: Runtime = 'none') {
  return readBundle(headersOf(text), 'a test', runtime);
}

/** `identity` is `name@version`. */
export function bundle(
  identity: string,
  headers: Record<string, string> = {},
  more: Partial<Bundle> = {},
): Bundle {
  return { ...bundleFrom(manifestText(identity, headers)), ...more };
}

export function library(identity: string, members: string) {
  const [name, version] = identity.split('@');
  return readLibrary(
    headersOf(`Library-SymbolicName: ${name}\nLibrary-Version: ${version}\nImport-Bundle: ${members}\n`),
  );
}

/** Each wire as `requirer name provider`; fails with the explanation if there are none to be had. */
export async function wiresOf(
  root: Bundle | Bundle[],
  repository: Bundle[],
  more: Partial<ResolveRequest> = {},
) {
  const resolution = await resolve({ applications: [[root].flat()], repository, ...more });
  if (!resolution.isResolved) throw new Error(resolution.problems[0]?.message);
  return listWires(resolution.wirings).map(
    ({ requirer, name, provider }) => `${requirer} ${name} ${provider}`,
  );
}

export async function problemsOf(
  root: Bundle | Bundle[],
  repository: Bundle[],
  more: Partial<ResolveRequest> = {},
) {
  const resolution = await resolve({ applications: [[root].flat()], repository, ...more });
  if (resolution.isResolved) throw new Error('It resolved.');
  return resolution.problems;
}
