/** Parses and formats Tomcat's access log patterns. */
import type { IncomingHttpHeaders, OutgoingHttpHeaders } from 'node:http';
import type { PeerInfo } from '../../support/peers';

/** The details of a request and its response that a pattern can print. */
export interface RequestRecord {
  readonly peer: PeerInfo;
  readonly method: string;
  readonly url: string;
  readonly httpVersion: string;
  readonly headers: IncomingHttpHeaders;
  /** Milliseconds since 1970. */
  readonly startedAt: number;
  user?: string;
  status: number;
  /** The size of the response's body, as it was sent. */
  bytes: number;
  milliseconds: number;
  /** The time until the headers were sent. */
  firstByteMs?: number;
  isAborted?: boolean;
  responseHeaders?: OutgoingHttpHeaders;
}

export interface Pattern {
  readonly format: (record: RequestRecord) => string;
  readonly needsResponseHeaders: boolean;
}

type Field = (record: RequestRecord) => string | number | readonly string[] | undefined;

const COMMON = '%h %l %u %t "%r" %s %b';
const ALIASES = new Map([
  ['common', COMMON],
  ['combined', `${COMMON} "%{Referer}i" "%{User-Agent}i"`],
]);
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const NEEDS_ESCAPE = /[^ !#-[\]-~]/;
const none: Field = () => undefined;

const FIELDS: Record<string, Field> = {
  a: ({ peer }) => peer.client,
  A: ({ peer }) => peer.localAddress,
  b: ({ bytes }) => bytes || undefined,
  B: ({ bytes }) => bytes,
  D: ({ milliseconds }) => milliseconds,
  F: ({ firstByteMs }) => firstByteMs,
  h: ({ peer }) => peer.client,
  H: ({ httpVersion }) => `HTTP/${httpVersion}`,
  I: none,
  l: none,
  m: ({ method }) => method,
  p: ({ peer }) => peer.localPort,
  q: ({ url }) => /\?.*/s.exec(url)?.[0] ?? '',
  r: ({ method, url, httpVersion }) => `${method} ${url} HTTP/${httpVersion}`,
  s: ({ status }) => status,
  S: ({ headers }) => cookieIn(headers, 'JSESSIONID'),
  t: ({ startedAt }) => commonTimeOf(startedAt),
  T: ({ milliseconds }) => (milliseconds / 1000).toFixed(3),
  u: ({ user }) => user,
  U: ({ url }) => url.split('?', 1)[0],
  v: ({ headers }) => headers.host?.replace(/:\d*$/, ''),
  X: ({ isAborted, headers }) => (isAborted ? 'X' : /close/i.test(headers.connection ?? '') ? '-' : '+'),
};

/** Times are taken to the millisecond. */
const DURATION_FIELDS: Record<string, Field | undefined> = {
  s: ({ milliseconds }) => Math.floor(milliseconds / 1000),
  fracsec: FIELDS.T,
  ms: FIELDS.D,
  us: ({ milliseconds }) => milliseconds * 1e3,
  ns: ({ milliseconds }) => milliseconds * 1e6,
};

const FIELDS_WITH_A_NAME: Record<string, (name: string) => Field | undefined> = {
  a: () => FIELDS.a,
  c:
    (name) =>
    ({ headers }) =>
      cookieIn(headers, name),
  i: (name) => headerField(name.toLowerCase(), ({ headers }) => headers),
  o: (name) => headerField(name.toLowerCase(), ({ responseHeaders = {} }) => responseHeaders),
  p:
    (name) =>
    ({ peer }) =>
      name === 'remote' ? peer.clientPort : peer.localPort,
  // A servlet's attributes never leave the JVM.
  r: () => none,
  s: () => none,
  t: timeFieldOf,
  T: (unit) => ownValue(DURATION_FIELDS, unit.toLowerCase()),
};

/** Throws an error that names the part that is wrong. */
export function parsePattern(written: string): Pattern {
  const pattern = ALIASES.get(written) ?? written;
  if (/[\r\n]/.test(pattern)) throw new Error('A pattern is one line.');
  const parts = [...pattern.matchAll(/%(?:\{([^}]*)\})?(.?)|[^%]+/gs)].map(
    ([whole, name, letter]): Field | string => {
      if (letter === undefined) return whole;
      if (whole === '%%') return '%';
      const field = name === undefined ? FIELDS[letter] : FIELDS_WITH_A_NAME[letter]?.(name);
      if (!field) throw new Error(`'${whole}' is not a code of Tomcat's access log.`);
      return field;
    },
  );
  return {
    needsResponseHeaders: /\}o/.test(pattern),
    format(record) {
      let line = '';
      for (const part of parts)
        line += typeof part === 'string' ? part : escaped(String(part(record) ?? '-'));
      return line;
    },
  };
}

/** Escapes a value as Apache does, so that a client can forge neither a line nor a quoted field. */
function escaped(text: string): string {
  if (!NEEDS_ESCAPE.test(text)) return text;
  return text.replace(new RegExp(NEEDS_ESCAPE, 'g'), (letter) => {
    const code = letter.charCodeAt(0).toString(16);
    return letter === '"' || letter === '\\'
      ? `\\${letter}`
      : code.length > 2
        ? `\\u${code.padStart(4, '0')}`
        : `\\x${code.padStart(2, '0')}`;
  });
}

function headerField(name: string, headersOf: (record: RequestRecord) => OutgoingHttpHeaders): Field {
  return (record) => ownValue(headersOf(record), name);
}

function ownValue<Value>(headers: Record<string, Value>, name: string): Value | undefined {
  return Object.hasOwn(headers, name) ? headers[name] : undefined;
}

function cookieIn({ cookie = '' }: IncomingHttpHeaders, name: string): string | undefined {
  return cookie
    .split(/;\s*/)
    .find((each) => each.startsWith(`${name}=`))
    ?.slice(name.length + 1);
}

let last = { second: NaN, text: '' };

function commonTimeOf(time: number): string {
  const second = Math.floor(time / 1000);
  if (second !== last.second) last = { second, text: `[${formatCommonTime(time)}]` };
  return last.text;
}

function timeFieldOf(name: string): Field {
  const [, moment, form = ''] = /^(?:(begin|end)(?::|$))?(.*)$/s.exec(name) ?? [];
  const units: Record<string, (time: number) => string | number> = {
    '': commonTimeOf,
    sec: (time) => Math.floor(time / 1000),
    msec: (time) => time,
    msec_frac: (time) => String(time % 1000).padStart(3, '0'),
  };
  const format = ownValue(units, form) ?? dateFormatOf(form);
  return ({ startedAt, milliseconds }) => format(startedAt + (moment === 'end' ? milliseconds : 0));
}

/** The letters of Java's SimpleDateFormat that logs use, in local time. */
function dateFormatOf(form: string): (time: number) => string {
  const padded = (value: number, width: number): string => String(value).padStart(width, '0');
  const zoneOf = (date: Date, colon: string): string => {
    const minutes = Math.abs(date.getTimezoneOffset());
    return `${date.getTimezoneOffset() > 0 ? '-' : '+'}${padded(Math.floor(minutes / 60), 2)}${colon}${padded(minutes % 60, 2)}`;
  };
  const letters: Record<string, (date: Date, width: number) => string> = {
    y: (date, width) => (width === 2 ? padded(date.getFullYear() % 100, 2) : String(date.getFullYear())),
    M: (date, width) => (width > 2 ? (MONTHS[date.getMonth()] ?? '') : padded(date.getMonth() + 1, width)),
    d: (date, width) => padded(date.getDate(), width),
    H: (date, width) => padded(date.getHours(), width),
    m: (date, width) => padded(date.getMinutes(), width),
    s: (date, width) => padded(date.getSeconds(), width),
    S: (date, width) => padded(date.getMilliseconds(), width),
    Z: (date) => zoneOf(date, ''),
    X: (date, width) => zoneOf(date, width > 2 ? ':' : ''),
  };
  const parts = [...form.matchAll(/'([^']*)'|([a-z])\2*|[^a-z']+/gi)].map(
    ([whole, quoted, letter]): ((date: Date) => string) => {
      if (letter === undefined) return () => (quoted === '' ? "'" : (quoted ?? whole));
      const format = letters[letter];
      if (!format)
        throw new Error(
          `'${whole}' in '%{${form}}t' is not one of the date letters ${Object.keys(letters).join('')}.`,
        );
      return (date) => format(date, whole.length);
    },
  );
  return (time) => parts.map((part) => part(new Date(time))).join('');
}

const formatCommonTime = dateFormatOf('dd/MMM/yyyy:HH:mm:ss Z');
