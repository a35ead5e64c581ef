import type { AttributeValue } from '../../osgi/attributes';
import type { Bundle, Capability } from '../../osgi/bundle';
import { SYSTEM_BUNDLE } from '../../osgi/system-bundle';
import { Version } from '../../osgi/version';
import type { Platform } from './protocol';

/** The system bundle, from the running Equinox's description of itself and its JVM. */
export function systemBundleOf({ version, capabilities }: Platform, java: string): Bundle {
  return {
    ...SYSTEM_BUNDLE,
    version: versionOf(version),
    origin: `Java ${java}`,
    capabilities: capabilities.map(capabilityOf),
  };
}

function capabilityOf({ namespace, attributes }: Platform['capabilities'][number]): Capability {
  const typed = Object.entries(attributes).map(
    ([name, { type, isList, values }]): [string, AttributeValue] => {
      const scalars = type === 'Version' ? values.map(versionOf) : values;
      return [name, isList ? scalars : (scalars[0] ?? '')];
    },
  );
  return { namespace, attributes: new Map(typed), uses: [], mandatory: [] };
}

function versionOf(text: string): Version {
  return Version.parse(text) ?? Version.ZERO;
}
