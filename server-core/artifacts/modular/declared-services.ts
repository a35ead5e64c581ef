/** Reads the services that a bundle's Spring and Blueprint files declare. */
import type { Manifest } from '../../osgi/manifest';
import { decodeText } from '../../support/text';
import { childrenOf, parseXml, type XmlElement } from '../../support/xml';
import type { Contents } from '../contents/contents';
import type { Limits } from '../limits';
import { contextLocationsOf } from './web-module';

const CONTEXT_FILE = /^(META-INF\/spring|OSGI-INF\/blueprint)\/.*\.xml$/;

/** A service that a context will publish. `properties` has those whose values are written out. */
export interface DeclaredService {
  readonly names: readonly string[];
  readonly properties: Readonly<Record<string, string>>;
}

/** A file that can't be read declares nothing: its extender says what is wrong with it. */
export async function readDeclaredServices(
  contents: Contents,
  manifest: Manifest,
  limits: Limits,
): Promise<DeclaredService[]> {
  const listed = contextLocationsOf(manifest).map((each) => each.replace(/^(\w+:)?\/?/, ''));
  const services: DeclaredService[] = [];
  for (const file of await contents.list()) {
    if (!CONTEXT_FILE.test(file) && !listed.includes(file)) continue;
    const isSpring = !file.startsWith('OSGI-INF/');
    const root = await contents
      .read(file, limits.descriptorBytes)
      .then((bytes) => bytes && parseXml(decodeText(bytes), isSpring ? 'beans' : 'blueprint'))
      .catch(() => undefined);
    services.push(...childrenOf(root, 'service').map((element) => serviceOf(element, isSpring)));
  }
  return services;
}

function serviceOf(element: XmlElement, isSpring: boolean): DeclaredService {
  const { interface: single, ref = '' } = element.attributes;
  const inside = (name: string): XmlElement[] =>
    childrenOf(element, name).flatMap((each) => childrenOf(each));
  const names = [single ?? [], inside('interfaces').map(({ text }) => text)].flat();
  const entries = inside('service-properties').flatMap(({ attributes: { key, value } }) =>
    key !== undefined && value !== undefined ? [[key, value] as const] : [],
  );
  return {
    names: names.map((name) => name.trim()),
    properties: Object.fromEntries([
      ...(isSpring ? [['org.springframework.osgi.bean.name', ref] as const] : []),
      ...entries,
    ]),
  };
}
