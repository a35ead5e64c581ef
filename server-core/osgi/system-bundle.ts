import type { AttributeValue } from './attributes';
import {
  BUNDLE,
  EXECUTION_ENVIRONMENT,
  HOST,
  IDENTITY,
  PACKAGE,
  type Bundle,
  type Capability,
} from './bundle';
import { readExports, readProvided } from './capability-headers';
import { CONTAINER_CONTRACTS, CONTAINER_EXPORTS } from './container-packages';
import { HeaderReader } from './header-reader';
import { Manifest } from './manifest';
import { FRAMEWORK_PACKAGES, FRAMEWORK_SERVICES, JDK_PACKAGES } from './system-packages';
import { readVersionQuietly } from './version-reader';

const NAMES = ['system.bundle', 'org.eclipse.osgi'] as const;
const JAVA_RELEASES = ['1.8', '9', '10', '11', '12', '13', '14', '15', '16', '17'];
const ENVIRONMENTS = {
  JavaSE: ['1.0', '1.1', '1.2', '1.3', '1.4', '1.5', '1.6', '1.7', ...JAVA_RELEASES],
  'JavaSE/compact1': JAVA_RELEASES,
  'JavaSE/compact2': JAVA_RELEASES,
  'JavaSE/compact3': JAVA_RELEASES,
  JRE: ['1.0', '1.1'],
  'OSGi/Minimum': ['1.0', '1.1', '1.2'],
};
const SERVICE_LOADERS = [
  'org.osgi.framework.launch.FrameworkFactory',
  'org.osgi.framework.connect.ConnectFrameworkFactory',
];

const version = readVersionQuietly('3.18.200');
const words = (text: string): string[] => text.trim().split(/\s+/);

function capability(namespace: string, attributes: Record<string, AttributeValue>): Capability {
  return { namespace, attributes: new Map(Object.entries(attributes)), uses: [], mandatory: [] };
}

function exported(entry: string): Capability {
  const [name = entry, packageVersion = '0'] = entry.split('@');
  return capability(PACKAGE, {
    [PACKAGE]: name,
    version: readVersionQuietly(packageVersion),
    'bundle-symbolic-name': NAMES,
    'bundle-version': version,
  });
}

/** Equinox on Java 17, so that Java bundles can be resolved with no JVM at hand. */
export const SYSTEM_BUNDLE: Bundle = {
  name: NAMES[0],
  version,
  runtime: 'java',
  origin: 'the Java platform',
  isSingleton: false,
  isSystem: true,
  capabilities: [
    capability(IDENTITY, { [IDENTITY]: NAMES, version, type: 'osgi.bundle' }),
    ...[BUNDLE, HOST].map((namespace) =>
      capability(namespace, { [namespace]: NAMES, 'bundle-version': version }),
    ),
    ...[...words(JDK_PACKAGES), ...words(FRAMEWORK_PACKAGES)].map(exported),
    ...Object.entries(ENVIRONMENTS).map(([name, versions]) =>
      capability(EXECUTION_ENVIRONMENT, {
        [EXECUTION_ENVIRONMENT]: name,
        version: versions.map(readVersionQuietly),
      }),
    ),
    ...words(FRAMEWORK_SERVICES).map((name) => capability('osgi.service', { objectClass: [name] })),
    ...SERVICE_LOADERS.map((name) => capability('osgi.serviceloader', { 'osgi.serviceloader': name })),
  ],
  requirements: [],
  bundleImports: [],
  libraryImports: [],
};

/** The framework properties that add to the system bundle. */
export const EXTRA_PACKAGES = 'org.osgi.framework.system.packages.extra';
export const EXTRA_CAPABILITIES = 'org.osgi.framework.system.capabilities.extra';

/** Throws a ManifestError if a property is not in the syntax of its header. */
export function withExtras(system: Bundle, properties: Readonly<Partial<Record<string, string>>>): Bundle {
  const extras = new HeaderReader(
    new Manifest().with(
      new Map([EXTRA_PACKAGES, EXTRA_CAPABILITIES].map((key) => [key, properties[key] ?? ''])),
    ),
  );
  return {
    ...system,
    capabilities: [
      ...system.capabilities,
      ...extras.clauses(EXTRA_PACKAGES, (clause, context) => readExports(clause, context, system)),
      ...extras.clauses(EXTRA_CAPABILITIES, readProvided),
    ],
  };
}

/** `SYSTEM_BUNDLE` plus the packages and contracts of the servlet containers. */
export const ASSUMED_PLATFORM = withExtras(SYSTEM_BUNDLE, {
  [EXTRA_PACKAGES]: CONTAINER_EXPORTS,
  [EXTRA_CAPABILITIES]: CONTAINER_CONTRACTS,
});
