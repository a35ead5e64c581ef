import { expect, test } from 'vitest';
import { headersForClient } from './headers';

const returned = (...fields: string[]) =>
  headersForClient(fields, 'localhost:8080', { prefix: '/shop', path: '/cart', query: '' });

test.for([
  ['/', '/shop/'],
  ['/login?next=/cart', '/shop/login?next=/cart'],
  ['/shopping', '/shop/shopping'],
  ['/shop?x=1', '/shop?x=1'],
  ['http://localhost:8080/login', 'http://localhost:8080/shop/login'],
  ['http://localhost:8080', 'http://localhost:8080/shop/'],
  ['http://localhost:8080/shop/login', 'http://localhost:8080/shop/login'],
  ['https://elsewhere.test/login', 'https://elsewhere.test/login'],
  ['//elsewhere.test/login', '//elsewhere.test/login'],
  ['login', 'login'],
])('a redirect to %s leads to %s', ([location, expected]) =>
  expect(returned('Location', location!)).toEqual(['location', expected]),
);

test.for([
  ['a=1; Path=/; HttpOnly', 'a=1; Path=/shop; HttpOnly'],
  ['a=1;path=/api', 'a=1;path=/shop/api'],
  ['a=1; Path=/shop/api', 'a=1; Path=/shop/api'],
  ['path=/x', 'path=/x'],
  ['__Host-a=1; Path=/; Secure', '__Host-a=1; Path=/; Secure'],
])('the cookie %s becomes %s', ([cookie, expected]) =>
  expect(returned('Set-Cookie', cookie!)).toEqual(['set-cookie', expected]),
);

test('headers about the private connection stay on it', () => {
  expect(
    returned('Connection', 'close, X-Hop', 'X-Hop', '1', 'Keep-Alive', 'timeout=5', 'ETag', 'e'),
  ).toEqual(['etag', 'e']);
});
