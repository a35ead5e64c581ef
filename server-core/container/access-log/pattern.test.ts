import fc from 'fast-check';
import { afterAll, expect, test, vi } from 'vitest';
import { parsePattern, type RequestRecord } from './pattern';

vi.stubEnv('TZ', 'Asia/Kolkata');
afterAll(() => void vi.unstubAllEnvs());

const record: RequestRecord = {
  peer: {
    scheme: 'http',
    client: '127.0.0.9',
    clientPort: 5000,
    localAddress: '127.0.0.1',
    localPort: 8080,
  },
  ...{
    method: 'GET',
    url: '/shop/a?b=c',
    httpVersion: '1.1',
    status: 200,
    bytes: 0,
    milliseconds: 1234,
    user: 'ann',
  },
  headers: { host: 'shop.example:8080', cookie: 'a=1; JSESSIONID=AB.jvm1', 'user-agent': 'curl' },
  responseHeaders: { etag: 'x' },
  startedAt: Date.UTC(2026, 2, 8, 17, 0, 5, 7),
};

test.for([
  ['combined', '127.0.0.9 - ann [08/Mar/2026:22:30:05 +0530] "GET /shop/a?b=c HTTP/1.1" 200 - "-" "curl"'],
  ['%a %A %p %{remote}p %v', '127.0.0.9 127.0.0.1 8080 5000 shop.example'],
  ['%m %U%q %H %B %D %T 100%%', 'GET /shop/a?b=c HTTP/1.1 0 1234 1.234 100%'],
  ['%{s}T %{fracsec}T %{ms}T %{us}T %{ns}T', '1 1.234 1234 1234000 1234000000'],
  ['%S %{a}c %{ETag}o %{constructor}i %{x}s', 'AB.jvm1 1 x - -'],
  ["%{yyyy-MM-dd'T'HH:mm:ss.SSSXXX}t %{end:msec_frac}t", '2026-03-08T22:30:05.007+05:30 241'],
])('%s', ([pattern, line]) => expect(parsePattern(pattern!).format(record)).toBe(line));

test.for(['%z', '50%', '%{a}z', '%{open', '%{QQ}t', '%{days}T', 'a\nb'])('%j is refused', (pattern) =>
  expect(() => parsePattern(pattern)).toThrow(/is not|one line/),
);

test('whatever a client sends stays in its line and its quotes, and can be read back', () => {
  const { format } = parsePattern('"%r" "%{User-Agent}i" "%u"');
  const hostile = fc.string({
    unit: fc.oneof(
      fc.constantFrom('"', '\\', '\n', '\r', '\x1b', ' '),
      fc.string({ unit: 'binary', maxLength: 1 }),
    ),
  });
  fc.assert(
    fc.property(hostile, hostile, hostile, (url, agent, user) => {
      const line = format({ ...record, url, user, headers: { 'user-agent': agent } });
      expect(line).toMatch(/^[ -~]*$/);
      const fields = line
        .match(/"(\\.|[^"\\])*"/g)!
        .map((field) =>
          JSON.parse(field.replace(/\\(.)/g, (whole, letter) => (letter === 'x' ? '\\u00' : whole))),
        );
      expect(fields).toEqual([`GET ${url} HTTP/1.1`, agent, user]);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('a pattern is the sum of its parts, and any text is a pattern or is refused by name', () => {
  const part = fc.oneof(
    fc.constantFrom(...[...'aAbBDhHlmpqrsStTuUv%'].map((code) => `%${code}`), '%{Host}i'),
    fc.stringMatching(/^[ -$&-~]+$/),
  );
  const lineOf = (pattern: string) => parsePattern(pattern).format(record);
  fc.assert(
    fc.property(fc.array(part), (parts) => lineOf(parts.join('')) === parts.map(lineOf).join('')),
    { seed: 1 },
  );
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...`%{}'tiyM: `) }), (pattern) => {
      try {
        expect(lineOf(pattern)).not.toContain('undefined');
      } catch (error) {
        expect(String(error)).toMatch(/is not (a code|one of)/);
      }
    }),
    { seed: 1, numRuns: 2000 },
  );
});
