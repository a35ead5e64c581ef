import { chmodSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { findJava } from '../../server-core/regions/jvm/find-java';
import { writeFiles } from '../support/files';
import { actAs } from '../support/platform';
import { scratch } from '../support/scratch';

const { signal } = new AbortController();

/** A Java that only says what it is, or else fails as the stub of macOS does. */
function installJava(home: string, version: string, runs = true) {
  const answer = runs
    ? `echo 'java.home = ${home}'; echo 'java.version = ${version}'`
    : "echo 'No runtime'; exit 1";
  writeFiles(home, { 'bin/java': `#!/bin/sh\n${answer}`, release: `JAVA_VERSION="${version}"\n` });
  chmodSync(path.join(home, 'bin/java'), 0o755);
  return home;
}

function machineWith(javaOnPath: string) {
  const jdks = scratch();
  actAs({ jdkFolders: () => [path.join(jdks, 'absent'), jdks] });
  vi.stubEnv('JAVA_HOME', '');
  vi.stubEnv('PATH', path.join(javaOnPath, 'bin'));
  onTestFinished(() => void vi.unstubAllEnvs());
  return (folder: string, version: string, runs?: boolean) =>
    installJava(path.join(jdks, folder), version, runs);
}

describe.skipIf(process.platform === 'win32')('the usual JDK folders', () => {
  test.for([
    ['no Java', () => scratch(), 'jdk-21'],
    ['a stub', () => installJava(scratch(), '', false), 'temurin-21.jdk/Contents/Home'],
    ['Java 8', () => installJava(scratch(), '1.8.0'), 'openjdk/libexec/openjdk.jdk/Contents/Home'],
  ] as const)('give the newest Java that runs, where the PATH has %s', async ([, onPath, layout]) => {
    const install = machineWith(onPath());
    install('a-17', '17.0.9');
    install('broken-25', '25', false);
    const home = install(layout, '21.0.4');
    expect(await findJava(signal)).toMatchObject({ home, release: 21 });
  });

  test('yield to a usable Java on the PATH, and do not excuse a wrong JAVA_HOME', async () => {
    machineWith(installJava(scratch(), '17.0.9'))('jdk-21', '21');
    expect((await findJava(signal)).release).toBe(17);
    await expect(findJava(signal, scratch())).rejects.toThrow('which has no bin/java');
  });
});
