import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseTarget, RoutingTable } from './routing-table';
import { unavailable } from './unavailable';

const table = new RoutingTable(
  ['/', '/shop', '/shop/v2', '/café'].map((contextPath) => ({
    name: contextPath,
    contextPath,
    hostName: contextPath === '/shop' ? 'shop.localhost' : undefined,
    handler: unavailable(''),
  })),
);

test.for([
  ['localhost', '/shop/a?b=/c', '/shop', '/shop', '/a'],
  ['localhost', '/shop/v2/a', '/shop/v2', '/shop/v2', '/a'],
  ['localhost', '/shop/v22', '/shop', '/shop', '/v22'],
  ['localhost', '/shopping', '/', '', '/shopping'],
  ['localhost', '/shop%2Fv2/a', '/', '', '/shop%2Fv2/a'],
  ['localhost', '/caf%C3%A9/a', '/café', '/caf%C3%A9', '/a'],
  ['localhost', '/cafe%CC%81/a', '/café', '/cafe%CC%81', '/a'],
  ['localhost', 'http://localhost/shop/a', '/shop', '/shop', '/a'],
  ['Shop.localhost.:8080', '/shop/v2/a', '/shop', '', '/shop/v2/a'],
  ['other.localhost', '/shop/a', '/shop', '/shop', '/a'],
] as const)('%s %s goes to %s', ([host, url, name, prefix, path]) => {
  expect(table.match(host, parseTarget(url)!)).toMatchObject({ route: { name }, target: { prefix, path } });
});

test.for(['*', '/a/../b', '/a/%2E%2e', '/./a'])('%s is no target', (url) =>
  expect(parseTarget(url)).toBeUndefined(),
);

test('prefix, path and query always add up to what was asked', () => {
  const urls = fc
    .array(fc.constantFrom('/', 'shop', 'v2', '%', '%2f', '?', 'caf%C3%A9', 'x'))
    .map((parts) => `/${parts.join('')}`);
  const property = fc.property(urls, (url) => {
    const { target, lacksSlash } = table.match('localhost', parseTarget(url)!)!;
    expect(target.prefix + (lacksSlash ? '' : target.path) + target.query).toBe(url);
  });
  fc.assert(property, { seed: 1 });
});
