import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { LoginThrottle } from './login-throttle';
import { hashPassword, isPassword } from './passwords';

const salted = Buffer.concat([createHash('sha1').update('teasalt').digest(), Buffer.from('salt')]).toString(
  'base64',
);

// The first four were printed by Tomcat's digest tool.
test.for([
  '1aea4bfdae30fd68e184d8eca34c15797dd0e121f7f744d7184f77b341798654$1$a8e5aa97f09a8965bcd1eb5b5a7f01e8222472bbb0844e9578e7fe2e4ba7d474',
  '9d80a3ff079e8a50$3$7cc00e626ac9219b3db4f3f1977b83f1403bdb0564b9b72de7c1e15c5bbe39537fc0387cb9c1e913744a29f871885db4d019ed26f2f0d7b80684e8366e20bb7e',
  '17751b3b1e93cd9b91e98248eb6ec0b70a2dbcd5f892b8259e6400ecd16f0861$1000$0b63576960650eaa6549c1573f00ac7eb969a8ae',
  '7239ea2b5dc943f61f3c0a0276c20974',
  `{SSHA}${salted}`,
  await hashPassword('tea'),
])('%s is the hash of one password, and is not itself one', async (stored) => {
  const results = await Promise.all(
    ['tea', 'Tea', '', stored].map((offered) => isPassword(offered, stored, true)),
  );
  expect(results).toEqual([true, false, false, false]);
});

test('without a digest in the realm, bare digits are a plain password', async () => {
  expect([
    await isPassword('7239ea2b5dc943f61f3c0a0276c20974', '7239ea2b5dc943f61f3c0a0276c20974', false),
    await isPassword('tea', '7239ea2b5dc943f61f3c0a0276c20974', false),
  ]).toEqual([true, false]);
});

test('after five failures attempts wait their turn, longer each time, until one succeeds', () => {
  const throttle = new LoginThrottle();
  expect(
    [1, 2, 3, 4, 5].map(() => [throttle.reserveAttempt('a', 0), throttle.noteFailure('a', 0)]).at(-1),
  ).toEqual([0, true]);
  expect([
    throttle.reserveAttempt('a', 0),
    throttle.reserveAttempt('a', 0),
    throttle.reserveAttempt('b', 0),
  ]).toEqual([1000, 2000, 0]);
  throttle.noteFailure('a', 2000);
  expect(Array.from({ length: 16 }, () => throttle.reserveAttempt('a', 2000)).slice(-3)).toEqual([
    28_000,
    30_000,
    undefined,
  ]);
  throttle.noteSuccess('a');
  expect(throttle.reserveAttempt('a', 2000)).toBe(0);
});
