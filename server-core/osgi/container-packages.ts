/** The packages that the JVM region adds to the system bundle: the APIs of its two Tomcats, and SLF4J. */
export type ServletNamespace = 'javax' | 'jakarta';

interface Api {
  /** Package names without their `javax.` or `jakarta.` prefix. */
  readonly packages: string;
  readonly contract: string;
  /**
   * The API is exported at each of these versions, since importers' ranges end at the next major version
   * although the APIs are compatible.
   */
  readonly versions: Record<ServletNamespace, string>;
}

const APIS: readonly Api[] = [
  {
    packages: 'servlet servlet.annotation servlet.descriptor servlet.http',
    contract: 'Servlet',
    versions: { javax: '2.4 2.5 2.6 3.0 3.1 4.0', jakarta: '5.0 6.0' },
  },
  {
    packages: 'servlet.jsp servlet.jsp.el servlet.jsp.tagext',
    contract: 'JSP',
    versions: { javax: '2.0 2.1 2.2 2.3', jakarta: '3.0 3.1' },
  },
  { packages: 'el', contract: 'EL', versions: { javax: '1.0 2.2 3.0', jakarta: '4.0 5.0' } },
  {
    packages: 'websocket websocket.server',
    contract: 'WebSocket',
    versions: { javax: '1.0 1.1', jakarta: '2.0 2.1' },
  },
  {
    packages: 'annotation annotation.security annotation.sql',
    contract: 'Annotation',
    versions: { javax: '1.0 1.3', jakarta: '2.1' },
  },
];
const NAMESPACES = ['javax', 'jakarta'] as const;
const SLF4J = ['org.slf4j', 'org.slf4j.event', 'org.slf4j.helpers', 'org.slf4j.spi'];

export function containerPackagesOf(namespace: ServletNamespace, apis = APIS): string[] {
  return apis.flatMap(({ packages }) => packages.split(' ').map((name) => `${namespace}.${name}`));
}

/** The containers' packages, as an Export-Package header. */
export const CONTAINER_EXPORTS = [
  ...NAMESPACES.flatMap((namespace) =>
    APIS.flatMap((api) =>
      api.versions[namespace]
        .split(' ')
        .map((version) => `${containerPackagesOf(namespace, [api]).join(';')};version=${version}`),
    ),
  ),
  ...['1.5.11', '1.6.6', '1.7.36', '2.0.20'].map((version) => `${SLF4J.join(';')};version=${version}`),
].join();

/** The containers' `osgi.contract` capabilities, as a Provide-Capability header. */
export const CONTAINER_CONTRACTS = NAMESPACES.flatMap((namespace) =>
  APIS.map(({ contract, versions }) => {
    const name = (namespace === 'javax' ? 'Java' : 'Jakarta') + contract;
    return `osgi.contract;osgi.contract=${name};version:List<Version>="${versions[namespace].replaceAll(' ', ',')}"`;
  }),
).join();
