import type { Act, ServerMethods } from '../../api/contract';
import { ObjectName, SERVER_DOMAIN } from '../../api/object-name';
import type { ServerInfo } from '../../api/server-state';
import type { Components } from '../../kernel/setup/core';

/** The server's beans read its parts, and change things only through the contract. */
export interface BeanDependencies extends Components {
  readonly act: Act<ServerMethods>;
  readonly getServer: () => ServerInfo;
}

export function beanName(type: string, keys: Readonly<Record<string, string | number>> = {}): ObjectName {
  return ObjectName.of(SERVER_DOMAIN, { type, ...keys });
}
