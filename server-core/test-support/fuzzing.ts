/** Good input is cut up, spliced and blown up. A parser may refuse the result in its own words, and must do nothing else. */
import { readFileSync } from 'node:fs';
import { runInThisContext } from 'node:vm';
import fc from 'fast-check';
import { expect } from 'vitest';
import { forward } from '../../e2e/support/ajp';
import { Failure } from '../api/failure';
import { MalformedObjectName, ObjectName } from '../api/object-name';
import { namesValve } from '../artifacts/context-xml';
import { parseLibrary } from '../artifacts/modular/descriptors';
import { parsePlan } from '../artifacts/modular/plan';
import { parseProperties } from '../artifacts/modular/properties';
import { readCommands } from '../artifacts/node/start-script';
import { parseWebXml } from '../artifacts/web-xml';
import { parseConfig } from '../config/read-config';
import { parsePattern } from '../container/access-log/pattern';
import { MalformedPacket, readForwardRequest } from '../container/connectors/ajp/codec';
import { headersForClient } from '../container/proxy/headers';
import { ResponseParser } from '../container/proxy/upstream/response-parser';
import { parseTarget, RoutingTable } from '../container/routing-table';
import { withTrueEncoding } from '../kinds/war/for-tomcat';
import { wordsOf } from '../management/console/command';
import { TelnetDecoder } from '../management/console/telnet';
import { checkRequest, JolokiaError, requestAt } from '../management/jolokia/requests';
import { parseCoordinates } from '../maven/coordinates';
import { matchesFilter, parseFilter } from '../osgi/filter';
import { ManifestError } from '../osgi/manifest';
import { OsgiSyntaxError } from '../osgi/syntax-error';
import { VersionRange } from '../osgi/version-range';
import { lenientVersionReader } from '../osgi/version-reader';
import { parseSearchPattern, UnsetProperty } from '../repository/search-pattern';
import { parseJson } from '../support/json';
import { decodeText, TextError } from '../support/text';
import { bundleIn, formats } from './formats';

/** A limit on a hang, not on speed: the slowest input takes a small part of it. */
export const HANG_MS = 10_000;

const TOKENS = [
  ...'()[]{}<>"\'\\/,;:=*?!&|%$#.-_~@ \t\n\r\0\x1a\xff\xc3a0',
  '${',
  '/*',
  '//',
  '<a>',
  '<!--',
  '&e;',
  'PK\x05\x06',
  '\r\n',
  '\n ',
  '\\u',
  '__proto__',
  'constructor',
  '99999999999999999999',
];

const edit = fc.record({
  at: fc.nat(),
  length: fc.nat(12),
  token: fc.constantFrom(...TOKENS),
  kind: fc.constantFrom('insert', 'replace', 'delete', 'cut short', 'repeat token', 'repeat part'),
});

/** A character stands for a byte. */
export function mutants(sample: string) {
  // XML files may be large, and a search that takes the square of their length shows only then.
  const blownLength = sample.startsWith('<?xml') ? 600_000 : 30_000;
  return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) =>
    edits.reduce((text, { at, length, token, kind }) => {
      const start = at % (text.length + 1);
      const [before, part, after] = [
        text.slice(0, start),
        text.slice(start, start + length),
        text.slice(start + length),
      ];
      const blownUp = (piece: string) => piece.repeat(blownLength / (piece.length || 1));
      const middle = {
        insert: token + part,
        replace: token,
        delete: '',
        'cut short': '',
        'repeat token': blownUp(token),
        'repeat part': blownUp(part),
      };
      return before + middle[kind] + (kind === 'cut short' ? '' : after);
    }, sample),
  );
}

const sampleOf = (name: string) => Buffer.from(formats[name]!.clean).toString('latin1');
const ofBytes = (parse: (bytes: Buffer) => unknown) => (text: string) => parse(Buffer.from(text, 'latin1'));
const ignore = () => {};
const routes = new RoutingTable([{ name: 'shop', contextPath: '/a/é', handler: { handle: ignore } }]);

type Parser = [name: string, sample: string, parse: (text: string) => unknown, ...refusals: unknown[]];

export const parsers: Parser[] = [
  ['a manifest', sampleOf('MANIFEST.MF'), ofBytes(bundleIn), ManifestError, TextError],
  ['a library', sampleOf('units.libd'), ofBytes(parseLibrary), ManifestError, TextError],
  ['a plan', sampleOf('shop.plan'), ofBytes((bytes) => parsePlan(bytes, 'sample')), TextError, Failure],
  ['properties', sampleOf('shop.properties'), ofBytes(parseProperties), TextError],
  ['web.xml', sampleOf('web.xml'), ofBytes(parseWebXml), TextError],
  [
    'web.xml with entities',
    `<?xml version="1.0"?><!DOCTYPE web-app [<!-- a --><!ENTITY e "tea"><!ENTITY f '<a b="&e;">&e;</a>'>]><web-app>&f;<![CDATA[&e;]]></web-app>`,
    ofBytes(parseWebXml),
    TextError,
  ],
  [
    'context.xml',
    '<?xml version="1.0" encoding="UTF-16"?><Context><!-- <Valve/> --><Valve className="a.B"/></Context>',
    ofBytes((bytes) => [namesValve(bytes), withTrueEncoding(bytes)]),
  ],
  ['package.json', sampleOf('package.json'), ofBytes((bytes) => parseJson(decodeText(bytes))), TextError],
  ...(['servletContainer', 'repository', 'serviceability'] as const).map((name): Parser => [
    `${name}.config`,
    readFileSync(new URL(`../../resources/home/config/${name}.config`, import.meta.url), 'latin1'),
    ofBytes((bytes) => parseConfig(name, decodeText(bytes), 'sample')),
    TextError,
  ]),
  [
    'a filter',
    '(&(a=x*y\\))(|(b>=1)(!(c~=d))))',
    (text) => matchesFilter(parseFilter(text), () => 'x and y'),
    OsgiSyntaxError,
  ],
  [
    'a version range',
    '[1.2-SNAPSHOT, 2.0.0.b)',
    (text) => VersionRange.parse(text, lenientVersionReader(ignore)),
    OsgiSyntaxError,
  ],
  ['an object name', 'a.*:type=W?b,name="a:\\"b",*', ObjectName.parse, MalformedObjectName],
  [
    'a Jolokia URL',
    'exec/a:b=c!/d/op(int)/[null]/""',
    (text) => checkRequest(requestAt(text), {}),
    JolokiaError,
  ],
  [
    'a start script',
    'A=1 npm run x && node -r "a b" $HOME/s.js > log',
    (start) => readCommands('npm start', { scripts: { start, x: 'tsx a.ts' }, variables: {} }),
  ],
  [
    'a search pattern',
    '${a::b}/**/{name}-*.ja?',
    (text) => parseSearchPattern(text, '/', () => undefined),
    UnsetProperty,
  ],
  ['Maven coordinates', 'org.acme:tea-pot:1.0:jar:all', parseCoordinates],
  ['an access log pattern', `%h "%{Referer}i" %{end:yyyy-MM'T'HH}t %%`, parsePattern, Error],
  ['a console line', 'install "file:/a b.jar" -s', wordsOf],
  [
    'telnet',
    'ss\r\0\xff\xfb\x1f\xff\xfa\x1f\0\x50\0\x18\xff\xf0\r\n',
    ofBytes((bytes) => new TelnetDecoder().write(bytes)),
  ],
  [
    "a request's target",
    'http://x/a/%C3%A9/b?c=/..',
    (text) => routes.match(text, parseTarget(text) ?? { path: '/', query: '' }),
  ],
  [
    'an AJP request',
    forward({ path: '/a', headers: [['host', 'x']], attributes: [['AJP_LOCAL_ADDR', '::1']] }).toString(
      'latin1',
      4,
    ),
    ofBytes(readForwardRequest),
    MalformedPacket,
  ],
  [
    "an application's response",
    'HTTP/1.1 302 Found\r\nLocation: http://x/a\r\nSet-Cookie: a=1; Path=/\r\nConnection: a, b\r\nTransfer-Encoding: chunked\r\n\r\n3;x\r\ntea\r\n0\r\n\r\n',
    ofBytes((bytes) => {
      const target = { prefix: '/shop', path: '/', query: '' };
      new ResponseParser(false, {
        onHead: ({ fields }) => headersForClient(fields, 'x', target),
        onBody: ignore,
      }).push(bytes);
    }),
    Error,
  ],
];

/** `SEED` gives other input, and `RUNS` overrides the number of runs. */
export function settingsFor(runs: number) {
  return {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? runs),
    endOnFailure: true,
  };
}

export function fuzz([, sample, parse, ...refusals]: Parser, runs: number) {
  parse(sample);
  // Only the vm module can interrupt a regular expression.
  const attempt = (text: string) => {
    Object.assign(globalThis, { attempt: () => parse(text) });
    runInThisContext('attempt()', { timeout: HANG_MS });
  };
  fc.assert(
    fc.property(mutants(sample), (text) => {
      try {
        attempt(text);
      } catch (error) {
        const isRefusal = refusals.includes((error as Error).constructor) && !('code' in (error as Error));
        expect(isRefusal, (error as Error).stack?.slice(0, 1000)).toBe(true);
      }
    }),
    {
      ...settingsFor(runs),
      reporter: ({ failed, counterexample, errorInstance }) => {
        if (failed)
          throw new Error(
            JSON.stringify(counterexample)
              .replace(/(.{1,24}?)\1{20,}/gs, '«$1…»')
              .slice(0, 900),
            { cause: errorInstance },
          );
      },
    },
  );
}
