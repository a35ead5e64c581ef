import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { makeHome } from '../support/home';
import { cliScript, portOnceOpen } from '../support/programs';
import { fileNamed, scratch } from '../support/scratch';
import { startForTest } from '../support/spawned-server';

async function startAndStop(cache: string) {
  const env = { ...process.env, XDG_CACHE_HOME: cache };
  const server = startForTest(process.execPath, [cliScript, 'start', '--home', makeHome(scratch())], { env });
  await portOnceOpen(server);
  await server.stop();
  expect(await server.ended).toMatchObject({ status: 0, stderr: '' });
}

test.runIf(process.platform === 'linux')(
  'compiled code is kept and used, and damage to it costs only time',
  async () => {
    const cache = scratch();
    await startAndStop(cache);
    const folder = path.join(cache, 'dm-studio/code');
    const file = path.join(folder, readdirSync(folder)[0]!);
    const written = statSync(file).ino;
    await startAndStop(cache);
    expect(statSync(file).ino).toBe(written);

    const bytes = readFileSync(file);
    writeFileSync(file, bytes.fill(0xff, 100_000, 200_000));
    await startAndStop(cache);
    expect(readFileSync(file).equals(bytes)).toBe(false);

    await startAndStop(fileNamed('not-a-folder', ''));
  },
);
