/** The OSGi services that a bundle expects to be there: Configuration Admin, Declarative Services and Blueprint. */
import { words, type ExtDefinition } from './definition';
import { JARS } from './jars';

/** These jars are bundles already, and keep their artifact's name and version. */
function published(
  artifact: keyof typeof JARS,
  title: string,
  details: Partial<ExtDefinition>,
): ExtDefinition {
  const jar = JARS[artifact];
  return { name: artifact, version: jar[0].split(':')[2] as string, title, jar, ...details };
}

const CONFIGURATION = 'org.osgi.service.cm;version="[1.6,2)"';
const BLUEPRINT_API = 'org.apache.aries.blueprint.api';

export const COMPENDIUM: readonly ExtDefinition[] = [
  published('org.apache.felix.configadmin', 'Configuration Admin', {
    packages: words('org.osgi.service.cm@1.6 org.apache.felix.cm@1.2 org.apache.felix.cm.file@1.1'),
    imports: [CONFIGURATION],
    provides: ['osgi.implementation;osgi.implementation=osgi.cm;version:Version=1.6'],
    headers: { 'Bundle-Activator': 'org.apache.felix.cm.impl.Activator' },
  }),
  published('org.osgi.util.function', 'OSGi functions', { packages: ['org.osgi.util.function'] }),
  published('org.osgi.util.promise', 'OSGi promises', {
    packages: ['org.osgi.util.promise'],
    imports: ['org.osgi.util.function;version="[1.1,2)"'],
  }),
  published('org.osgi.service.component', 'Declarative Services API', {
    packages: words(
      'component component.propertytypes component.runtime component.runtime.dto',
      'org.osgi.service.',
    ),
    imports: ['org.osgi.util.promise;version="[1,2)"'],
  }),
  published('org.apache.felix.scr', 'Declarative Services', {
    packages: words('component@1.1 info@1.0', 'org.apache.felix.scr.'),
    imports: [
      CONFIGURATION,
      'org.osgi.util.promise;version="[1,2)"',
      ...words('component component.runtime component.runtime.dto', 'org.osgi.service.').map(
        (name) => `${name};version="[1.5,1.6)"`,
      ),
    ],
    provides: ['osgi.extender;osgi.extender=osgi.component;version:Version=1.5'],
    headers: { 'Bundle-Activator': 'org.apache.felix.scr.impl.Activator' },
  }),
  published(BLUEPRINT_API, 'Blueprint API', {
    packages: words('container reflect', 'org.osgi.service.blueprint.'),
  }),
  published('org.apache.aries.proxy', 'Proxies for Blueprint', {
    note: 'It has no ASM, so it weaves no class, and makes proxies of interfaces only.',
    packages: words('proxy@1.0 proxy.weaving@1.0', 'org.apache.aries.'),
    headers: { 'Bundle-Activator': 'org.apache.aries.proxy.impl.ProxyManagerActivator' },
  }),
  published('org.apache.aries.blueprint.core', 'Blueprint', {
    packages: [
      'org.osgi.service.blueprint@1.0',
      'org.apache.aries.blueprint@1.5',
      ...words('mutable@1.2 ext@1.1 ext.evaluator@1.0 services@1.3 utils@1.1', 'org.apache.aries.blueprint.'),
    ],
    bundles: [BLUEPRINT_API, 'org.apache.aries.proxy'],
    provides: ['osgi.extender;osgi.extender=osgi.blueprint;version:Version=1.0'],
    headers: {
      'Bundle-Activator': 'org.apache.aries.blueprint.container.BlueprintExtender',
      // A bundle uses the `cm` namespace without importing anything of it.
      'Require-Capability': 'osgi.identity;filter:="(osgi.identity=org.apache.aries.blueprint.cm)"',
    },
  }),
  published('org.apache.aries.blueprint.cm', 'Configuration Admin for Blueprint', {
    bundles: [BLUEPRINT_API, 'org.apache.aries.blueprint.core'],
    imports: [CONFIGURATION],
  }),
];
