import fc from 'fast-check';
import { expect, test } from 'vitest';
import { forward } from '../../../../e2e/support/ajp';
import {
  MalformedPacket,
  payloadAtFront,
  readBodyChunk,
  readForwardRequest,
  sendBody,
  sendHeaders,
} from './codec';

const latin1 = fc.string({ unit: fc.integer({ min: 0, max: 255 }).map((code) => String.fromCharCode(code)) });
const pairs = fc.array(fc.tuple(latin1, latin1));
const requests = fc.record({
  path: latin1,
  client: latin1,
  isTls: fc.boolean(),
  headers: pairs,
  attributes: pairs,
});
const seeded = { seed: 1, numRuns: 300 };

test('a request is read as it was written, and not before its last byte has come', () => {
  fc.assert(
    fc.property(requests, fc.nat(), (request, cut) => {
      const bytes = forward(request);
      expect(payloadAtFront(bytes.subarray(0, cut % bytes.length), 8192)).toBeUndefined();
      const { attributes: namedAttributes, ...plain } = request;
      expect(readForwardRequest(payloadAtFront(Buffer.concat([bytes, bytes]), 8192)!)).toMatchObject({
        ...plain,
        namedAttributes,
        method: 'GET',
      });
    }),
    seeded,
  );
});

test('codes stand for methods, headers and attributes', () => {
  const read = (request: object) => readForwardRequest(forward(request).subarray(4));
  expect(
    read({
      method: 27,
      headers: [
        [1, 'a'],
        [14, 'b'],
      ],
      attributes: [[5, 'q']],
    }),
  ).toMatchObject({
    method: 'MKACTIVITY',
    headers: [
      ['accept', 'a'],
      ['user-agent', 'b'],
    ],
    attributes: new Map([['query_string', 'q']]),
  });
  expect(read({ method: 255, attributes: [[13, 'PATCH']] }).method).toBe('PATCH');
});

test('a damaged packet is read or refused, and nothing else', () => {
  fc.assert(
    fc.property(requests, fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1 }), (request, damage) => {
      const bytes = forward(request);
      for (const [place, value] of damage) bytes[place % bytes.length] = value;
      try {
        const payload = payloadAtFront(bytes, 8192);
        if (payload) for (const read of [readForwardRequest, readBodyChunk]) read(payload);
      } catch (error) {
        expect(error).toBeInstanceOf(MalformedPacket);
      }
    }),
    { ...seeded, numRuns: 2000 },
  );
});

test('a body of any size goes out whole, in packets that fit', () => {
  fc.assert(
    fc.property(
      fc.oneof(fc.nat(70_000), fc.constantFrom(8183, 8184, 8185)),
      fc.constantFrom(8192, 65_536),
      (size, packetSize) => {
        const body = Buffer.alloc(size, 'abcdefg');
        const chunks: Buffer[] = [];
        for (
          let rest = sendBody(body, packetSize);
          rest.length > 0;
          rest = rest.subarray(4 + rest.readUInt16BE(2))
        ) {
          expect([rest.toString('latin1', 0, 2), rest[4], rest.readUInt16BE(2) + 4 <= packetSize]).toEqual([
            'AB',
            3,
            true,
          ]);
          chunks.push(rest.subarray(7, 7 + rest.readUInt16BE(5)));
        }
        expect(Buffer.concat(chunks).equals(body)).toBe(true);
      },
    ),
    seeded,
  );
});

test('headers are written as the protocol has them', () => {
  expect(sendHeaders(200, 'OK', [['a', 'é']]).toString('hex')).toBe(
    '414200120400c800024f4b000001000161000001e900',
  );
});
