import { expect, test } from 'vitest';
import { withoutValues } from './recent-requests';

test.each([
  ['/shop/cart', '/shop/cart'],
  ['/shop/?token=secret&page=2', '/shop/?token=…&page=…'],
  ['/shop/?secret', '/shop/?…'],
  ['/shop/?c2VjcmV0MQ==', '/shop/?…'],
  ['/shop/a;jsessionid=secret/b', '/shop/a;jsessionid=…/b'],
  ['/shop/#secret', '/shop/'],
  ['http://ann:secret@localhost/shop/', '/shop/'],
  [`/${'a'.repeat(600)}?secret`, `/${'a'.repeat(499)}…`],
])('%s is kept as %s', (url, kept) => expect(withoutValues(url)).toBe(kept));
