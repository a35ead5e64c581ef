import { existsSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { makeFolder } from '../files';
import { writeAtomically } from '../write-atomically';

const VALID_YEARS = 10;
const [DNS_NAME, IP_ADDRESS] = [2, 7] as const;

/** Makes a self-signed PEM file for this machine's names, unless there is a file. */
export async function createKeystoreIfMissing(file: string, hostName: string): Promise<void> {
  if (existsSync(file)) return;
  // Loaded late, since only a home's first start needs it.
  const { generate } = await import('selfsigned');
  const names = [...new Set(['localhost', hostName, os.hostname()])].filter((name) => /^[\w.-]+$/.test(name));
  const altNames = [
    ...names.map((value) => ({ type: DNS_NAME, value })),
    ...['127.0.0.1', '::1'].map((ip) => ({ type: IP_ADDRESS, ip })),
  ];
  const notAfterDate = new Date(new Date().setFullYear(new Date().getFullYear() + VALID_YEARS));
  const pems = await generate([{ name: 'commonName', value: 'localhost' }], {
    keyType: 'ec',
    algorithm: 'sha256',
    notAfterDate,
    extensions: [
      { name: 'basicConstraints', cA: false },
      { name: 'extKeyUsage', serverAuth: true },
      { name: 'subjectAltName', altNames },
    ],
  });
  await makeFolder(path.dirname(file));
  await writeAtomically(file, `${pems.cert.trim()}\n${pems.private.trim()}\n`, { mode: 0o600 });
}
