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
