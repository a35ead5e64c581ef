/** Bundles for the needs that POMs leave out, because a framework or an older JDK is expected to meet them. */
import { parseCoordinates, type Coordinates } from '../maven/coordinates';
import type { Requirement } from '../osgi/bundle';
import { comparisonsIn } from '../osgi/filter';

/** Java 8 had these packages, and Java 11 dropped them. */
const DROPPED_FROM_JAVA = {
  'jakarta.xml.bind:jakarta.xml.bind-api:2.3.3': 'javax.xml.bind',
  'com.sun.activation:jakarta.activation:1.2.2': 'javax.activation',
  'jakarta.xml.ws:jakarta.xml.ws-api:2.3.3': 'javax.xml.ws',
  'jakarta.xml.soap:jakarta.xml.soap-api:1.4.2': 'javax.xml.soap',
  'jakarta.jws:jakarta.jws-api:2.1.0': 'javax.jws',
};

/**
 * Each artifact, with the names that it answers to: packages with those below them, and the names of capabilities. An
 * implementation comes before its API, since the API alone would resolve a bundle and leave it with no service.
 */
const PROVIDERS: Readonly<Record<string, string>> = {
  // `ext` has these two, and is asked first. These are for the packages and capabilities that its manifests leave out.
  'org.apache.felix:org.apache.felix.scr:2.2.12': 'org.apache.felix.scr org.osgi.service.component.runtime',
  'org.apache.felix:org.apache.felix.configadmin:1.9.26': 'org.apache.felix.cm org.osgi.service.cm',
  'org.apache.felix:org.apache.felix.eventadmin:1.6.4': 'org.osgi.service.event osgi.event',
  'org.apache.felix:org.apache.felix.metatype:1.2.4':
    'org.osgi.service.metatype org.apache.felix.metatype osgi.metatype',
  'org.apache.aries.spifly:org.apache.aries.spifly.dynamic.bundle:1.3.7':
    'osgi.serviceloader.processor osgi.serviceloader.registrar',
  ...osgiApis({
    'service.cm': '1.6.1',
    'service.coordinator': '1.0.2',
    'service.event': '1.4.1',
    'service.http': '1.2.2',
    'service.jdbc': '1.1.0',
    'service.jndi': '1.0.1',
    'service.jpa': '1.1.1',
    'service.metatype': '1.4.1',
    'service.prefs': '1.1.2',
    'service.repository': '1.1.0',
    'service.serviceloader': '1.0.0',
    'service.useradmin': '1.1.1',
    'util.converter': '1.0.9',
    'util.pushstream': '1.1.0',
    'util.xml': '1.0.2',
  }),
  'org.osgi:org.osgi.service.http.whiteboard:1.1.1': 'org.osgi.service.http',
  'org.apache.geronimo.specs:geronimo-jta_1.1_spec:1.1.1': 'javax.transaction',
  // HttpComponents publishes its bundles under other names than the jars that POMs list.
  'org.apache.httpcomponents:httpcore-osgi:4.4.16': 'org.apache.http',
  'org.apache.httpcomponents:httpclient-osgi:4.5.14': 'org.apache.http',
  ...DROPPED_FROM_JAVA,
};

/** The artifacts that may meet the requirement, the best first. Only their manifests can tell whether they do. */
export function knownProvidersOf({ name, filter }: Requirement): Coordinates[] {
  const tested = filter ? comparisonsIn(filter).flatMap((each) => ('text' in each ? each.text : [])) : [];
  const isWanted = (offered: string): boolean =>
    [name ?? '', ...tested].some((wanted) => isAtOrBelow(wanted, offered));
  return Object.entries(PROVIDERS)
    .filter(([, names]) => names.split(' ').some(isWanted))
    .flatMap(([artifact]) => parseCoordinates(artifact) ?? []);
}

export function wasInJava8(name: string): boolean {
  return Object.values(DROPPED_FROM_JAVA).some((dropped) => isAtOrBelow(name, dropped));
}

function isAtOrBelow(name: string, parent: string): boolean {
  return `${name}.`.startsWith(`${parent}.`);
}

/** The OSGi Alliance publishes each API under the name of its package. */
function osgiApis(versions: Readonly<Record<string, string>>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(versions).map(([api, version]) => [
      `org.osgi:org.osgi.${api}:${version}`,
      `org.osgi.${api}`,
    ]),
  );
}
