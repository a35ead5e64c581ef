import { ObjectName, SERVER_DOMAIN } from '../../api/object-name';

export function beanName(type: string, keys: Readonly<Record<string, string | number>> = {}): ObjectName {
  return ObjectName.of(SERVER_DOMAIN, { type, ...keys });
}
