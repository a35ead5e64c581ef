import { expect, test } from 'vitest';
import { folderNameOf, freeFolderName } from './folder-names';

test.for([
  ['shop.war', 'shop.war'],
  ['Mon Café', 'Mon Café'],
  ['@acme/shop', '@acme%2Fshop'],
  ['..', '%2E%2E'],
  ['_jvm', '%5Fjvm'],
  ['nul.war', '%6Eul.war'],
  ['a:b%', 'a%3Ab%25'],
])('%s has the folder %s', ([name, folder]) => expect(folderNameOf(name!)).toBe(folder));

test('long names stay short and apart', () => {
  const [one, other] = ['a', 'b'].map((end) => folderNameOf('店'.repeat(200) + end));
  expect([Buffer.byteLength(one!) <= 100, one === other]).toEqual([true, false]);
});

test('a name that is taken, in any case, gains the version and then a number', () => {
  expect(freeFolderName({ name: 'shop', version: '2' }, ['Shop'])).toBe('shop-2');
  expect(freeFolderName({ name: 'shop', version: '2' }, ['shop', 'shop-2'])).toBe('shop-2-2');
});
