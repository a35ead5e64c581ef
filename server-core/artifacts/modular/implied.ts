/** Finds what a bundle needs without saying so, as dm Server and its repository let it. */
import { PACKAGE, type Bundle } from '../../osgi/bundle';
import {
  CONFIGURATION_ADMIN,
  EXTENDER,
  IMPLEMENTATION,
  provides,
  type ContextKind,
} from '../../osgi/extenders';
import type { Manifest } from '../../osgi/manifest';
import { readOrEmpty, type Contents } from '../contents/contents';
import type { BundleFacts } from './model';
import { isWebModule } from './web-module';

const SPRING_FILE = /^META-INF\/spring\/[^/]*\.xml$/;
const BLUEPRINT_FILE = /^OSGI-INF\/blueprint\/[^/]*\.xml$/;
const JSP_FILE = /\.(jsp[xf]?|tagx?)$/i;
const JSTL_URI = /java\.sun\.com\/(jsp\/)?jstl\//;

/** The packages that the generated parts of a web module's web.xml name. */
const WEB_MODULE_IMPORTS = [
  'com.springsource.server.web.dm',
  'org.springframework.web.context',
  'org.springframework.web.filter',
  'org.springframework.web.servlet',
];

/** `files` are the names of all of the bundle's files. A fragment's descriptors are its host's business. */
export function findContexts(bundle: Bundle, manifest: Manifest, files: readonly string[]): ContextKind[] {
  if (bundle.host) return [];
  const has = (header: string, usualFile?: RegExp): boolean => {
    const locations = manifest.get(header)?.split(';')[0]?.trim();
    const isUsual = !locations || (locations === '*' && usualFile !== undefined);
    return isUsual ? files.some((file) => usualFile?.test(file)) : true;
  };
  const isBlueprintOff = manifest.headers.some(
    ({ name, value }) => /^Bundle-Blueprint$/i.test(name) && !value,
  );
  const kinds: [ContextKind, boolean][] = [
    ['spring.dm', has('Spring-Context', SPRING_FILE)],
    ['osgi.blueprint', !isBlueprintOff && has('Bundle-Blueprint', BLUEPRINT_FILE)],
    ['osgi.component', has('Service-Component')],
  ];
  return kinds.flatMap(([kind, isThere]) => (isThere ? kind : []));
}

export function hasJsps(files: readonly string[]): boolean {
  return files.some((file) => JSP_FILE.test(file));
}

/** The bundle's unstated needs, as the headers that would have stated them. */
export async function findImpliedHeaders(
  bundle: Bundle,
  manifest: Manifest,
  contexts: readonly ContextKind[],
  contents: Contents,
  files: readonly string[],
): Promise<BundleFacts['headers']> {
  // Tomcat creates a web module's Spring context, so that its beans have a servlet context.
  const isSpringModule = isWebModule(manifest) && contexts.includes('spring.dm');
  const extenders = contexts.filter((kind) => !(isSpringModule && kind === 'spring.dm'));
  const needs: (readonly [namespace: string, name: string])[] = [
    ...extenders.map((kind) => [EXTENDER, kind] as const),
    ...(usesConfigurationAdmin(bundle) ? [[IMPLEMENTATION, CONFIGURATION_ADMIN] as const] : []),
  ];
  const headers = {
    'Require-Capability': needs
      .filter(([namespace, name]) => !provides(bundle, namespace, name) && !requires(bundle, namespace, name))
      .map(([namespace, name]) => {
        // A bundle with an activator may be making its own context, on a Spring that no extender here can use.
        const resolution = name === 'spring.dm' && bundle.activator ? ';resolution:=optional' : '';
        return `${namespace};filter:="(${namespace}=${name})"${resolution}`;
      })
      .join(),
    'Import-Package': isSpringModule ? WEB_MODULE_IMPORTS.join() : '',
    'Import-Bundle':
      isWebModule(manifest) && (await lacksJstl(bundle, contents, files))
        ? 'com.springsource.org.apache.taglibs.standard'
        : '',
  };
  return Object.entries(headers).filter(([, value]) => value);
}

/** The API alone, as `osgi.cmpn` has it, would resolve such a bundle and leave it with no service. */
function usesConfigurationAdmin(bundle: Bundle): boolean {
  return requires(bundle, PACKAGE, 'org.osgi.service.cm');
}

function requires({ requirements }: Bundle, namespace: string, name: string): boolean {
  return requirements.some((each) => each.namespace === namespace && each.name === name && !each.isOptional);
}

/** True if a JSP uses JSTL, and the module neither holds one nor is written for `jakarta`. */
async function lacksJstl(
  { requirements }: Bundle,
  contents: Contents,
  files: readonly string[],
): Promise<boolean> {
  if (requirements.some(({ name }) => name?.startsWith('jakarta.'))) return false;
  if (files.some((file) => /(jstl|standard)[^/]*\.jar$/i.test(file))) return false;
  for (const file of files.filter((each) => JSP_FILE.test(each))) {
    const bytes = await readOrEmpty(contents, file);
    if (JSTL_URI.test(bytes.toString('latin1'))) return true;
  }
  return false;
}
