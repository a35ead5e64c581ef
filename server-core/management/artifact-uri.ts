import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Act, ServerMethods } from '../api/contract';
import { failure, reasonOf } from '../api/failure';
import { highest, Version } from '../osgi/version';

/**
 * Turns the argument of an MBean operation or console command (a path, or a `file:` or `repository:` URI)
 * into a path.
 */
export async function pathOfUri(uri: string, act: Act<ServerMethods>): Promise<string> {
  if (path.isAbsolute(uri)) return path.resolve(uri);
  if (/^repository:/i.test(uri)) return findInRepository(uri, act);
  if (!/^file:[\\/]/i.test(uri)) throw failure('SPCN3012E', { uri });
  try {
    // Scripts paste a path after `file:` as it is, and no file has a query or a fragment.
    return path.resolve(fileURLToPath(uri.replace(/[#?]|%(?![\da-f]{2})/gi, encodeURIComponent)));
  } catch (error) {
    throw failure('SPCN3012E', { uri }, { reason: reasonOf(error) });
  }
}

async function findInRepository(uri: string, act: Act<ServerMethods>): Promise<string> {
  const [, type, name, written] = /^\w+:(\w+)\/((?:@[^/]+\/)?[^/]+)(?:\/([^/]+))?$/.exec(uri) ?? [];
  if (name === undefined) throw failure('SPCN3012E', { uri });
  const withSameName = (await act('listRepository', {}))
    .filter((item) => item.type === type && item.name === name)
    .map((item) => ({ path: item.path, version: Version.parseLeniently(item.version) ?? Version.ZERO }));
  const best = highest(
    withSameName,
    ({ version }) =>
      written === undefined || version.toString() === Version.parseLeniently(written)?.toString(),
  );
  if (!best) throw failure('SPDE0045E', { location: uri });
  return best.path;
}
