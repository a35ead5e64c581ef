/**
 * Manifests often call an import optional although the code can't do without it: commons-compress does so for commons-io,
 * and Camel for JAXB. Such a bundle resolves, and later fails with NoClassDefFoundError.
 */
import { exportsOf, nameOf, PACKAGE, type Bundle, type Requirement } from '../osgi/bundle';
import type { Wiring } from '../resolver/wiring';
import { decodeText } from '../support/text';
import { childrenOf, childTextOf, parseXml, type XmlElement } from '../support/xml';
import { wasInJava8 } from './known-providers';

export function unwiredImportsOf(bundle: Bundle, { wires }: Wiring): Requirement[] {
  const present = new Set([
    ...wires.map(({ requirement }) => requirement.name),
    ...exportsOf(bundle).map(nameOf),
  ]);
  return bundle.requirements.filter(
    ({ namespace, name, isOptional }) => namespace === PACKAGE && isOptional && !present.has(name),
  );
}

/**
 * Picks the packages that the bundle is likely to need. This runs in deployments that succeed, so it goes by names and
 * by the POM's own text, and does without Maven and the network.
 */
export function likelyNeeded(packages: readonly string[], pom: Buffer | undefined): string[] {
  const required = pom ? requiredIn(pom) : [];
  const isIn = (name: string, { groupId, artifactId }: Dependency): boolean =>
    name === groupId || `.${name}.`.includes(`.${artifactId.replaceAll('-', '.')}.`);
  return packages.filter((name) => wasInJava8(name) || required.some((dependency) => isIn(name, dependency)));
}

type Dependency = Record<'groupId' | 'artifactId', string>;

/** A dependency with no version may get a scope from where it gets that, so it is left out. */
function requiredIn(pom: Buffer): Dependency[] {
  const textOf = (parent: XmlElement, name: string): string => childTextOf(parent, name) ?? '';
  try {
    return childrenOf(childrenOf(parseXml(decodeText(pom, 'latin1'), 'project'), 'dependencies')[0])
      .filter(
        (each) =>
          textOf(each, 'version') &&
          !textOf(each, 'optional') &&
          ['', 'compile', 'runtime'].includes(textOf(each, 'scope')),
      )
      .map((each) => ({ groupId: textOf(each, 'groupId'), artifactId: textOf(each, 'artifactId') }));
  } catch {
    return [];
  }
}
