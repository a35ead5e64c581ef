/** The extenders that a bundle needs without saying so, as it could in dm Server. */
import { nameOf, type Bundle, type Capability } from './bundle';

export const EXTENDER = 'osgi.extender';
export const IMPLEMENTATION = 'osgi.implementation';
export const CONFIGURATION_ADMIN = 'osgi.cm';

/** The names of the `osgi.extender` capabilities. Spring DM is older than that namespace, so its name is ours. */
export const CONTEXT_KINDS = ['spring.dm', 'osgi.blueprint', 'osgi.component'] as const;
export type ContextKind = (typeof CONTEXT_KINDS)[number];

/** Published bundles that do a job without declaring the capability, at least in their older releases. */
const UNDECLARED = new Map<string, readonly (readonly [namespace: string, name: string])[]>([
  ['org.springframework.osgi.extender', [[EXTENDER, 'spring.dm']]],
  [
    'org.eclipse.gemini.blueprint.extender',
    [
      [EXTENDER, 'spring.dm'],
      [EXTENDER, 'osgi.blueprint'],
    ],
  ],
  ['org.apache.aries.blueprint', [[EXTENDER, 'osgi.blueprint']]],
  ['org.apache.aries.blueprint.core', [[EXTENDER, 'osgi.blueprint']]],
  ['org.apache.felix.scr', [[EXTENDER, 'osgi.component']]],
  ['org.eclipse.equinox.ds', [[EXTENDER, 'osgi.component']]],
  ['org.apache.felix.configadmin', [[IMPLEMENTATION, CONFIGURATION_ADMIN]]],
  ['org.eclipse.equinox.cm', [[IMPLEMENTATION, CONFIGURATION_ADMIN]]],
]);

/** An extender and the bundles that it extends must see the same Spring. */
const SHARED_PACKAGES = ['org.springframework.beans.factory', 'org.springframework.context'];

export function undeclaredCapabilitiesOf(bundle: Bundle): Capability[] {
  return (UNDECLARED.get(bundle.name) ?? [])
    .filter(([namespace, name]) => !provides(bundle, namespace, name))
    .map(([namespace, name]) => ({
      namespace,
      attributes: new Map([[namespace, name]]),
      uses: SHARED_PACKAGES,
      mandatory: [],
      isUndeclared: true,
    }));
}

export function provides({ capabilities }: Bundle, namespace: string, name: string): boolean {
  return capabilities.some((each) => each.namespace === namespace && nameOf(each) === name);
}
