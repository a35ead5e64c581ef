import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { BuildLog } from './build-log';

const copy = path.resolve('work', 'a copy');
const inCopy = (file: string) => path.join(copy, file);

test.for<[string, string[], string]>([
  [
    "Maven's compiler",
    ['[ERROR] COMPILATION ERROR : ', `[ERROR] ${inCopy('A.java')}:[3,9] ';' expected`],
    "A.java, line 3: ';' expected",
  ],
  ['javac', [`${inCopy('A.java')}:7: error: cannot find symbol`], 'A.java, line 7: cannot find symbol'],
  [
    'Kotlin',
    [`e: ${pathToFileURL(inCopy('A.kt')).href}:4:5 Unresolved reference 'b'.`],
    "A.kt, line 4: Unresolved reference 'b'.",
  ],
  [
    'Maven, with no place',
    ['[ERROR] Failed to execute goal on project shop: a:b:jar:1 was not found -> [Help 1]'],
    'Failed to execute goal on project shop: a:b:jar:1 was not found',
  ],
  [
    'Maven, with the cause on a later line',
    [
      '[ERROR] Failed to execute goal enforce on project shop: ',
      '[ERROR] Rule 1: RequireJavaVersion failed with message:',
      '[ERROR] Java 17 is not in the allowed range.',
      '[ERROR] -> [Help 1]',
    ],
    'Failed to execute goal enforce on project shop: Java 17 is not in the allowed range.',
  ],
  [
    'Maven, with a list of dependencies',
    [
      '[ERROR] Could not resolve dependencies for project a:shop:war:1',
      '[ERROR] dependency: a:b:jar:1 (compile)',
      '[ERROR] \tCould not find artifact a:b:jar:1',
      '[ERROR] dependency: a:c:jar:1 (compile)',
    ],
    'Could not resolve dependencies for project a:shop:war:1: Could not find artifact a:b:jar:1',
  ],
  ['Maven, with no cause', ['[ERROR] Failed on shop: ', '[ERROR] -> [Help 1]'], 'Failed on shop'],
  [
    'Gradle, with no place',
    ['FAILURE: Build failed', '', '* What went wrong:', 'Plugin was not found.', '* Try:', 'Run again.'],
    'Plugin was not found.',
  ],
])('the reason from %s', ([, lines, reason]) => {
  const log = new BuildLog(copy);
  for (const line of ['[INFO] Building', ...lines]) log.read(line);
  expect(log.evidence.reason).toBe(reason);
  expect(log.evidence.detail).not.toMatch(/Building|Run again|a copy/);
});
