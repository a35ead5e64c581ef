/** The headers from which dm Server generated a web module's web.xml. */
import type { Clause } from '../../osgi/clauses';
import type { HeaderReader } from '../../osgi/header-reader';
import type { Manifest } from '../../osgi/manifest';
import { OsgiSyntaxError } from '../../osgi/syntax-error';
import { URL_PATTERN } from '../web-xml';

const DISPATCHERS = ['REQUEST', 'FORWARD', 'INCLUDE', 'ERROR', 'ASYNC'];
const USUAL_CONTEXT = 'META-INF/spring/*.xml';

export interface FilterMapping {
  /** The name of the bean that is the filter. */
  readonly name: string;
  readonly urlPatterns: readonly string[];
  readonly dispatchers: readonly string[];
  /** True if the container, and not Spring, calls the filter's `init` and `destroy`. */
  readonly hasLifecycle: boolean;
}

/** A web module that has a Spring context. */
export interface SpringModule {
  readonly contextLocations: readonly string[];
  /** The patterns that the DispatcherServlet is mapped to. */
  readonly urlPatterns: readonly string[];
  readonly filters: readonly FilterMapping[];
}

export function isWebModule(manifest: Manifest): boolean {
  return /^web$/i.test(manifest.get('Module-Type') ?? manifest.get('Platform-ModuleType') ?? '');
}

/** The files or patterns that a Spring-Context header lists, with `*` and no header standing for the usual ones. */
export function contextLocationsOf(manifest: Manifest): string[] {
  const listed = manifest
    .get('Spring-Context')
    ?.split(';')[0]
    ?.match(/[^,\s]+/g) ?? ['*'];
  return listed.map((each) => (each === '*' ? USUAL_CONTEXT : each));
}

/** Throws a ManifestError that names the line. */
export function readSpringModule(headers: HeaderReader): SpringModule {
  const urlPatterns = headers.clauses('Web-DispatcherServletUrlPatterns', ({ names }) =>
    names.map(checkedPattern),
  );
  return {
    contextLocations: contextLocationsOf(headers.manifest).map((each) =>
      /^[\w*]+:/.test(each) ? each : `osgibundle:${each}`,
    ),
    urlPatterns: urlPatterns.length > 0 ? urlPatterns : ['*.htm'],
    filters: headers.clauses('Web-FilterMappings', readFilters),
  };
}

function readFilters(clause: Clause): FilterMapping[] {
  const parameters = new Map([
    ...clause.directives,
    ...[...clause.attributes].map(([key, { text }]) => [key, text] as const),
  ]);
  // A misspelt parameter would leave a filter, which may be a guard, on the wrong requests.
  const stray = [...parameters.keys()].find(
    (key) => !/^(url-patterns|dispatcher|targetFilterLifecycle)$/.test(key),
  );
  if (stray)
    throw new OsgiSyntaxError(`'${stray}' is not url-patterns, dispatcher or targetFilterLifecycle.`);
  const listOf = (key: string): string[] | undefined => parameters.get(key)?.match(/[^,\s]+/g) ?? undefined;
  const settings = {
    urlPatterns: listOf('url-patterns')?.map(checkedPattern) ?? ['/*'],
    dispatchers: listOf('dispatcher')?.map(checkedDispatcher) ?? ['REQUEST'],
    hasLifecycle: parameters.get('targetFilterLifecycle') === 'true',
  };
  return clause.names.map((name) => ({ name, ...settings }));
}

function checkedPattern(pattern: string): string {
  if (URL_PATTERN.test(pattern)) return pattern;
  throw new OsgiSyntaxError(`'${pattern}' is not a URL pattern, such as /path, /folder/* or *.extension.`);
}

function checkedDispatcher(written: string): string {
  const dispatcher = written.toUpperCase();
  if (DISPATCHERS.includes(dispatcher)) return dispatcher;
  throw new OsgiSyntaxError(`'${written}' is not one of ${DISPATCHERS.join(', ')}.`);
}
