import { MBeanFailure, parseName, type MBeanServer } from '../mbeans/mbean-server';
import { javaExceptionIn } from './java-exception';
import type { Options, RequestOf } from './requests';

/** With `ignoreErrors`, this stands in for an attribute that can't be read. */
function unreadable(reason: string): object {
  const { type = 'javax.management.MBeanException', text = reason } = javaExceptionIn(reason) ?? {};
  return { '.error': true, error_type: type, error: text };
}

export function searchBeans(server: MBeanServer, pattern: string, { canonicalNaming }: Options): string[] {
  return server.search(pattern).map((name) => (canonicalNaming ? name.canonical : name.toString()));
}

/**
 * Reading one attribute returns its value. Reading several, or naming none, returns a map, and an MBean
 * pattern returns such a map for each bean.
 */
export async function readBeans(
  server: MBeanServer,
  { mbean, attribute }: RequestOf<'read'>,
  options: Options,
): Promise<unknown> {
  const only = attribute && attribute.length > 0 ? [attribute].flat() : undefined;
  const readMap = async (name: string): Promise<Record<string, unknown>> => {
    const { attributes, errors } = await server.readAll(name, only, 'jolokia');
    const failures = Object.entries(errors);
    const [first] = failures;
    if (first && !options.ignoreErrors)
      throw new MBeanFailure('threw', name, `${first[1]} (reading '${first[0]}')`);
    return {
      ...attributes,
      ...Object.fromEntries(failures.map(([member, reason]) => [member, unreadable(reason)])),
    };
  };

  if (!parseName(mbean).isPattern) {
    if (attribute && typeof attribute === 'string') return server.read(mbean, attribute, 'jolokia');
    const values = await readMap(mbean);
    const absent = only?.filter((name) => !Object.hasOwn(values, name)) ?? [];
    if (absent.length > 0 && !options.ignoreErrors)
      throw new MBeanFailure('no attribute', mbean, `It has no attribute '${absent.join("', '")}'.`);
    return {
      ...values,
      ...Object.fromEntries(
        absent.map((name) => [
          name,
          unreadable(`javax.management.AttributeNotFoundException: No such attribute: ${name}`),
        ]),
      ),
    };
  }

  const names = searchBeans(server, mbean, options);
  if (names.length === 0) throw new MBeanFailure('no bean', mbean, 'No MBean matches it.');
  const unlessIgnored = (error: unknown): object => {
    if (options.ignoreErrors) return {};
    throw error;
  };
  const readings = await Promise.all(
    names.map(async (name) => [name, await readMap(name).catch(unlessIgnored)] as const),
  );
  const found = readings.filter(([, values]) => Object.keys(values).length > 0);
  if (only && found.length === 0)
    throw new MBeanFailure('no attribute', mbean, `No match has '${only.join("' or '")}'.`);
  return Object.fromEntries(found);
}
