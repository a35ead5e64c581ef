import { expect, test } from 'vitest';
import { appAddressSchema } from '../api/cluster';
import { areSameApplication, findReplaced, type Candidate } from './conflicts';

const app = (name: string, version: string, contextPath: string | undefined, path: string): Candidate => ({
  name,
  version,
  type: 'war',
  contextPath,
  source: { kind: 'path', path },
});
const deployed = [
  app('shop', '1.0.0', '/shop', '/a'),
  app('blog', '1', '/blog', '/b'),
  app('jobs', '1', undefined, '/c'),
];
const replacedBy = (candidate: Candidate, replace = false) =>
  findReplaced(candidate, deployed, { replace, builtIn: [] }).map(({ name }) => name);

test.for<[string, Candidate, string[]]>([
  ['the same source', app('other', '9', '/other', '/a'), ['shop']],
  ['another version on the same path', app('shop', '2', '/shop', '/new'), ['shop']],
  ['both of those', app('blog', '2', '/blog', '/a'), ['shop', 'blog']],
  ['another version on another path', app('shop', '2', '/next', '/new'), []],
  ['another version of a worker', app('jobs', '2', undefined, '/new'), []],
])('%s', ([, candidate, replaced]) => expect(replacedBy(candidate)).toEqual(replaced));

test('one version, however it is written, comes from one source', () => {
  expect(() => replacedBy(app('shop', '1.0', '/elsewhere', '/new'))).toThrow('SPDE0021E');
  expect(replacedBy(app('shop', '1.0', '/elsewhere', '/new'), true)).toEqual(['shop']);
});

test("another application's path is refused even with replace, naming the holder", () => {
  expect(() => replacedBy(app('store', '1', '/shop', '/new'), true)).toThrow(
    "/shop: 'shop' version '1' is there",
  );
});

test("a Node app's address from an earlier release's farm keeps npm's rule for versions", () => {
  const stored = (type: string, version: string) =>
    appAddressSchema.parse({ name: 'shop', version, type, contextPaths: [] });
  expect(areSameApplication(stored('node', '1.0'), stored('node', '1.0.0'))).toBe(false);
  expect(areSameApplication(stored('war', '1.0'), stored('war', '1.0.0'))).toBe(true);
});
