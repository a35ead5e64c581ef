import type { Message } from '../../api/message';
import { ANSWER_MS, type JvmProcess } from '../../regions/jvm/jvm-process';
import { within } from '../../support/waiting';

const ADMIN_BEAN = 'org.springframework.boot:type=Admin,name=SpringApplication';
const CONTEXT_PATH_PROPERTIES = ['server.servlet.context-path', 'spring.webflux.base-path'];

/** Spring Boot 4.2 has renamed this property, and refuses to start if both names are set. */
const STRATEGY = {
  old: 'server.forward-headers-strategy',
  renamed: 'server.request.header.forwarded.strategy',
};

export type SystemProperties = Readonly<Record<string, string>>;

/**
 * The properties that register `ADMIN_BEAN`, and make Spring build its links from `X-Forwarded-*`. The second set is for
 * an application that refuses the first. `version` is that of Spring Boot, if the manifest names it.
 */
export function springBootPropertiesOf(version = ''): [SystemProperties, SystemProperties] {
  const [major = 0, minor = 0] = version.split('.').map((part) => parseInt(part));
  const isRenamed = major > 4 || (major === 4 && minor >= 2);
  const withStrategy = (name: string): SystemProperties => ({
    [name]: 'framework',
    'server.request.header.forwarded.naming': 'x-forwarded',
    'server.request.header.forwarded.use-prefix': 'true',
    'spring.application.admin.enabled': 'true',
  });
  const [old, renamed] = [withStrategy(STRATEGY.old), withStrategy(STRATEGY.renamed)];
  return isRenamed ? [renamed, old] : [old, renamed];
}

/** True for a failure to start because the application itself sets the strategy under its other name. */
export function hasRefusedProperties({ detail = '' }: Message): boolean {
  return [STRATEGY.old, STRATEGY.renamed, 'mutually exclusive'].every((words) => detail.includes(words));
}

/** The context path that a running Spring Boot application has set, whichever file or profile set it. Empty for none. */
export async function readOwnContextPath({ host, state }: JvmProcess): Promise<string> {
  if (!state.mbeans.some(({ objectName }) => objectName === ADMIN_BEAN)) return '';
  for (const property of CONTEXT_PATH_PROPERTIES) {
    const value = await within(
      ANSWER_MS,
      host.invokeMBean(ADMIN_BEAN, 'getProperty', [property], ['java.lang.String']),
    );
    const path = typeof value === 'string' ? value.trim().replace(/^\/|\/$/g, '') : '';
    if (path) return encodeURI(`/${path}`);
  }
  return '';
}
