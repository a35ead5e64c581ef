import { expect, test } from 'vitest';
import { mavenGroupOf } from './maven-layout';

test.each([
  ['/repo/org/acme/tea/1.0/tea-1.0.jar', '/repo', 'org.acme'],
  ['/repo/org/acme/tea/1.0-SNAPSHOT/tea-1.0-20260101.120000-1.jar', '/repo/', 'org.acme'],
  ['/ann/.m2/repository/org/acme/tea/1.0/tea-1.0-jdk8.jar', '/ann/.m2/repository/org/acme', 'org.acme'],
  ['/repo/org/acme/tea/1.0/cup.jar', '/repo', undefined],
  ['/repo/tea/1.0/tea-1.0.jar', '/repo', undefined],
])('%s below %s is of %s', (file, root, group) => expect(mavenGroupOf(file, root)).toBe(group));
