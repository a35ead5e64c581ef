import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tarballOf, zipOf } from '../../../e2e/support/files';
import { scratch } from '../../../e2e/support/scratch';
import { Failure } from '../../api/failure';
import { unpackArchive } from './archive';

const limits = { archiveBytes: 1e6, unpackedBytes: 1e6, entries: 100, descriptorBytes: 1e6 };
const files = { 'a.txt': 'alpha '.repeat(50), 'b/c.txt': 'gamma', 'empty.txt': '' };
const tar = gunzipSync(tarballOf(files));

async function unpack(bytes: Buffer) {
  const folder = scratch();
  writeFileSync(path.join(folder, 'archive'), bytes);
  const context = { location: 'a.war', limits, signal: new AbortController().signal };
  await unpackArchive(path.join(folder, 'archive'), path.join(folder, 'content'), context);
  return (name: string) => readFileSync(path.join(folder, 'content', name), 'utf8');
}

test.for<[string, () => Promise<Buffer> | Buffer, (bytes: Buffer) => Buffer]>([
  ['zip', () => zipOf(files), (bytes) => bytes],
  ['compressed zip', () => zipOf(files, {}, { compress: true }), (bytes) => bytes],
  ['tarball', () => gzipSync(tar), (bytes) => bytes],
  ['tar inside a sound gzip', () => tar, (bytes) => gzipSync(bytes)],
])('a damaged %s is unpacked or refused, with no crash and no hang', async ([, make, wrap]) => {
  const whole = await make();
  const damage = fc.record({ at: fc.nat(whole.length - 1), byte: fc.nat(255), isCut: fc.boolean() });
  const property = fc.asyncProperty(damage, async ({ at, byte, isCut }) => {
    const damaged = isCut ? whole.subarray(0, at) : Buffer.from(whole).fill(byte, at, at + 1);
    await unpack(wrap(damaged)).catch((error) => expect(error).toBeInstanceOf(Failure));
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test('a tar that is cut short inside a sound gzip is refused', async () => {
  await expect(unpack(gzipSync(tar.subarray(0, 600)))).rejects.toThrow('SPDE0046E');
});

test('of two entries with one name, the later wins', async () => {
  expect((await unpack(tarballOf({ 'a.txt': 'first'.repeat(50_000), './a.txt': 'second' })))('a.txt')).toBe(
    'second',
  );
});

test.for([100, 100_000])('an entry of %i bytes is held to its checksum and its size', async (size) => {
  const zip = await zipOf({ 'a.txt': 'a'.repeat(size) }, {}, { compress: true });
  const changed = (offset: number, value: number) => {
    const bytes = Buffer.from(zip);
    bytes.writeUInt32LE(value, zip.indexOf('PK\x01\x02') + offset);
    return unpack(bytes).catch(({ problem }: Failure) => problem.reason);
  };
  const [checksum, statedSize] = [16, 24];
  expect((await unpack(zip))('a.txt')).toHaveLength(size);
  expect(await changed(checksum, 1)).toBe("'a.txt' does not match its checksum.");
  expect(await changed(statedSize, size - 10)).toMatch(
    /^'a.txt' cannot be read: (it is larger|too many bytes)/,
  );
  for (const wrong of [size - 1, size + 10])
    expect(await changed(statedSize, wrong)).toMatch(/^'a.txt' cannot be read: /);
});

test('a file and a folder with one name are refused', async () => {
  await expect(unpack(tarballOf({ a: 'file', 'a/b': 'x'.repeat(200_000), c: '' }))).rejects.toThrow(
    'SPDE0046E',
  );
});

test('a UTF-8 name is read as such without the flag that says so', async () => {
  const zip = await zipOf({ 'café.txt': 'open' });
  zip.writeUInt16LE(0, zip.indexOf('PK\x01\x02') + 8);
  expect((await unpack(zip))('café.txt')).toBe('open');
});
