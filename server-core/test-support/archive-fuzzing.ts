/** Damaged archives are unpacked or refused, within a bound on time. */
import { rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect } from 'vitest';
import { tarballOf, zipOf } from '../../e2e/support/files';
import { scratch } from '../../e2e/support/scratch';
import { Failure } from '../api/failure';
import { unpackArchive } from '../artifacts/unpack/archive';
import { DEFAULT_LIMITS } from '../kernel/offline';
import { HANG_MS, mutants, settingsFor } from './fuzzing';

const files = { 'a.txt': 'alpha '.repeat(50), 'b/c.txt': 'gamma', '/d.jar': '' };
const tar = () =>
  gunzipSync(
    tarballOf({ 'a.txt': 'alpha', 'b/c.txt': 'gamma' }, [{ path: 'e', type: 'SymbolicLink', linkpath: 'b' }]),
  );
const asItIs = (bytes: Buffer) => bytes;

type Archive = [name: string, make: () => Promise<Buffer> | Buffer, wrap: (bytes: Buffer) => Buffer];

export const archives: Archive[] = [
  ['a zip', () => zipOf(files, {}, { compress: true }), asItIs],
  [
    'a zip between a script and a signature',
    async () => Buffer.concat([Buffer.from('#!/bin/sh\n'), await zipOf(files), Buffer.from('signed')]),
    asItIs,
  ],
  ['a tar', tar, asItIs],
  ['a tar in a sound gzip', tar, (bytes) => gzipSync(bytes)],
];

export async function fuzzArchive([, make, wrap]: Archive, runs: number) {
  const folder = scratch();
  const [archive, content] = [path.join(folder, 'archive'), path.join(folder, 'content')];
  const unpack = (text: string) => {
    rmSync(content, { recursive: true, force: true });
    writeFileSync(archive, wrap(Buffer.from(text, 'latin1')));
    return unpackArchive(archive, content, {
      location: 'a.war',
      limits: DEFAULT_LIMITS,
      signal: AbortSignal.timeout(HANG_MS),
    });
  };
  const sample = (await make()).toString('latin1');
  await unpack(sample);
  const property = fc.asyncProperty(mutants(sample), async (text) => {
    const startedAt = performance.now();
    await unpack(text).catch((error) => expect(error).toBeInstanceOf(Failure));
    expect(performance.now() - startedAt).toBeLessThan(HANG_MS);
  });
  await fc.assert(property, settingsFor(runs));
}
