import { readText } from '../../support/text';
import { childrenOf, parseXml } from '../../support/xml';
import type { User } from '../guards';

/** Reads Tomcat's users file. A user with no password can't sign in, so is left out. */
export async function readUsers(file: string): Promise<User[]> {
  const root = parseXml(await readText(file), 'tomcat-users');
  return childrenOf(root, 'user').flatMap(({ attributes }) => {
    const { username, name = username, password } = attributes;
    const roles = (attributes.roles ?? '').split(',').map((role) => role.trim());
    return name && password ? [{ name, password, roles }] : [];
  });
}
