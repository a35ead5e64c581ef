import { failure, reasonOf } from '../api/failure';
import { withoutComments } from '../support/xml';
import type { Contents } from './contents/contents';
import type { ReadContext } from './limits';

export const CONTEXT_XML = 'META-INF/context.xml';

/** A valve may enforce access control, so a WAR that has one must run in Tomcat. */
export async function hasValve(contents: Contents, { location, limits }: ReadContext): Promise<boolean> {
  const bytes = await contents.read(CONTEXT_XML, limits.descriptorBytes).catch((error: unknown) => {
    throw failure('SPDE3005E', { descriptor: CONTEXT_XML, location }, { reason: reasonOf(error) });
  });
  return bytes !== undefined && namesValve(bytes);
}

/** The file is not parsed, so that a fault in it is Tomcat's to judge. Dropping the NULs reads UTF-16 too. */
export function namesValve(bytes: Buffer): boolean {
  return /<Valve\b/.test(withoutComments(bytes.toString('latin1').replaceAll('\0', '')));
}
