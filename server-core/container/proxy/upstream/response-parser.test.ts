import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ResponseParser, type ResponseHead } from './response-parser';

const seeded = { seed: 1, numRuns: 500 };

/** Each piece is overwritten once it has been pushed, as the connection's buffer is. */
function parse(text: string, { cuts = [] as number[], isToHead = false, hangsUp = false } = {}) {
  const read = { head: undefined as ResponseHead | undefined, body: '', ends: 0, surplus: 0 };
  const parser = new ResponseParser(isToHead, {
    onHead: (head) => (read.head = head),
    onBody(piece, isLast) {
      read.body += piece.toString('latin1');
      read.ends += Number(isLast);
    },
  });
  const edges = [0, ...cuts.map((cut) => cut % (text.length + 1)).sort((a, b) => a - b)];
  edges.forEach((edge, index) => {
    const piece = Buffer.from(text.slice(edge, edges[index + 1]), 'latin1');
    read.surplus += parser.push(piece);
    piece.fill(0);
  });
  if (hangsUp) parser.end();
  return read;
}

const bytes = fc.string({ unit: fc.constantFrom('\r', '\n', '\r\n', '0', 'a', '\xa0', '\0'), minLength: 1 });
const framings = {
  length: (pieces: string[]) => `Content-Length: ${pieces.join('').length}\r\n\r\n${pieces.join('')}`,
  chunks: (pieces: string[]) =>
    `Transfer-Encoding: chunked\r\n\r\n${pieces.map((piece) => `${piece.length.toString(16)};x=1\r\n${piece}\r\n`).join('')}0\r\nSum: 1\r\n\r\n`,
};

test.for(Object.entries(framings))('a body framed by %s is the same however it is cut', ([, frame]) => {
  fc.assert(
    fc.property(fc.array(bytes), fc.array(fc.nat()), fc.string(), (pieces, cuts, next) => {
      const text = `HTTP/1.1 103 Hints\r\n\r\nHTTP/1.1 200 OK\r\nX-Word: \t voil\xc3\xa0 \r\n${frame(pieces)}`;
      const read = parse(text + next, { cuts });
      expect(read).toMatchObject({ body: pieces.join(''), ends: 1, surplus: next.length });
      expect(read.head?.fields.slice(0, 2)).toEqual(['x-word', 'voil\xc3\xa0']);
      const broken = text.slice(0, (cuts[0] ?? 0) % text.length);
      expect(() => parse(broken, { hangsUp: true })).toThrow('it closed the connection');
    }),
    seeded,
  );
});

test.for([
  ['200 OK\r\nContent-Length: 5', true],
  ['200 OK\r\nTransfer-Encoding: chunked', true],
  ['204 No Content', false],
  ['304 Not Modified\r\nContent-Length: 5', false],
] as const)('%j has no body (to HEAD: %s)', ([head, isToHead]) => {
  expect(parse(`HTTP/1.1 ${head}\r\n\r\n`, { isToHead })).toMatchObject({ body: '', ends: 1 });
});

test.for([
  ['HTTP/1.1 200 OK', Infinity],
  ['HTTP/1.1 200\r\nKeep-Alive: timeout=5, max=9', 5000],
  ['HTTP/1.1 200 OK\r\nConnection: Close\r\nKeep-Alive: timeout=5', 0],
  ['HTTP/1.0 200 OK', 0],
] as const)('after %j the connection may idle for %d ms', ([head, keepAliveMs]) => {
  expect(parse(`${head}\r\n\r\nall`, { hangsUp: true })).toMatchObject({
    head: { keepAliveMs },
    body: 'all',
  });
});

test.for([
  ['is not HTTP/1.1', 'SSH-2.0\r\n\r\n'],
  ['unasked', 'HTTP/1.1 101 Switching\r\n\r\n'],
  ['not a name', 'HTTP/1.1 200 OK\r\nA: b\nSet-Cookie: c\r\n\r\n'],
  ['not a name', 'HTTP/1.1 200 OK\r\nContent-Length : 1\r\n\r\n'],
  ['not one number', 'HTTP/1.1 200 OK\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\n'],
  ['not one number', 'HTTP/1.1 200 OK\r\nContent-Length: -1\r\n\r\n'],
  ['both', 'HTTP/1.1 200 OK\r\nContent-Length: 1\r\nTransfer-Encoding: chunked\r\n\r\n'],
  ['not chunked', 'HTTP/1.1 200 OK\r\nTransfer-Encoding: gzip, chunked\r\n\r\n'],
  ['without a carriage return', 'HTTP/1.1 200 OK\n\nhi'],
  ['no size', 'HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n-1\r\n'],
  ['longer than it said', 'HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n1\r\nab\r\n'],
  ['longer than 256 KiB', `HTTP/1.1 200 OK\r\nA: ${'b'.repeat(300_000)}`],
])('a response is refused with "%s"', ([reason, text]) => expect(() => parse(text!)).toThrow(reason));
