import { readText } from '../support/text';
import { childrenOf, parseXml } from '../support/xml';
import type { User } from './realm';

/** Reads Tomcat's users file. A user with no password can't sign in, so is left out. */
export async function readUsers(file: string): Promise<User[]> {
  const root = parseXml(await readText(file), 'tomcat-users');
  const listIn = (text = ''): string[] => text.split(',').map((each) => each.trim());
  const groups = new Map(
    childrenOf(root, 'group').map(({ attributes }) => [attributes.groupname, listIn(attributes.roles)]),
  );
  return childrenOf(root, 'user').flatMap(({ attributes }) => {
    const { username, name = username, password } = attributes;
    const roles = [
      ...listIn(attributes.roles),
      ...listIn(attributes.groups).flatMap((group) => groups.get(group) ?? []),
    ];
    return name && password ? [{ name, password, roles }] : [];
  });
}
