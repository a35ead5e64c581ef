import { message, type Message } from '../api/message';
import { positionAt, readText } from '../support/text';
import { childrenOf, parseXml } from '../support/xml';
import type { User } from './realm';

const USER_ATTRIBUTES = ['username', 'name', 'password', 'roles', 'groups', 'fullName', 'fullname'];

/** Reads Tomcat's users file. A user with no password can't sign in, so is left out. */
export async function readUsers(file: string, warn: (warning: Message) => void): Promise<User[]> {
  const text = await readText(file);
  const root = parseXml(text, 'tomcat-users');
  const listIn = (list = ''): string[] => list.split(',').map((each) => each.trim());
  const groups = new Map(
    childrenOf(root, 'group').map(({ attributes }) => [attributes.groupname, listIn(attributes.roles)]),
  );
  return childrenOf(root, 'user').flatMap(({ attributes, start }) => {
    for (const stray of Object.keys(attributes).filter((each) => !USER_ATTRIBUTES.includes(each))) {
      const reason = `A user has no '${stray}', but a username, a password, roles and groups.`;
      warn(message('SPCO3005W', { file, line: positionAt(text, start).line }, { reason }));
    }
    const { username, name = username, password } = attributes;
    const roles = [
      ...listIn(attributes.roles),
      ...listIn(attributes.groups).flatMap((group) => groups.get(group) ?? []),
    ];
    return name && password ? [{ name, password, roles }] : [];
  });
}
