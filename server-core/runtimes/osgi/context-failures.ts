import { failure, type Failure } from '../../api/failure';
import type { Evidence } from '../../api/message';

/** How Spring and Aries name a bean in their exceptions. */
const BEAN =
  /bean (?:definition )?with name '([^']+)'|(?:initialize|instantiating|for) bean (?!with\b|')([^\s:]+)/g;
const BAD_XML =
  /Line (\d+) in XML document from \w+(?: resource)? \[(?:\w+:\/\/[^/]{0,200})?\/?([^\]|]{1,500})(?:\|[^\]]{0,500})?\] is invalid/;

/** The failure of a Spring or Blueprint context. The last bean in the stack is the one that failed. */
export function contextFailure(bundle: string, { reason = '', detail = '' }: Evidence): Failure {
  const [, line, file] = BAD_XML.exec(detail) ?? [];
  if (file) {
    const complaint = reason.replace(/^.*?columnNumber: \d+; /, '');
    return failure(
      'SPDE0024E',
      { file },
      { reason: `In '${bundle}', line ${line ?? ''}: ${complaint}`, detail },
    );
  }
  const [, ofSpring, bean = ofSpring] = [...detail.matchAll(BEAN)].at(-1) ?? [];
  return failure(
    'SPDE0020E',
    { bundle },
    { reason: bean ? `The bean '${bean}' failed: ${reason}` : reason, detail },
  );
}

/** True if Tomcat's failure came from a Spring context, and not from the web.xml or a servlet. */
export function isFromSpring({ detail = '' }: Evidence): boolean {
  return /^(Caused by: )?org\.springframework\.(beans|context|osgi)\.\S*Exception\b/m.test(detail);
}
