import { expect, test } from 'vitest';
import { shortVersion } from './version';

test.for([
  ['2.1.0', '2.1'],
  ['3.0.0', '3'],
  ['0.0.0', '0'],
  ['10.0.10', '10.0.10'],
  ['1.0.0.beta', '1.0.0.beta'],
  ['1.0.0.0', '1.0.0.0'],
])('%s is %s for short', ([version, short]) => expect(shortVersion(version!)).toBe(short));
