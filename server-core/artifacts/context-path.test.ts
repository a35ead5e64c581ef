import { expect, test } from 'vitest';
import { identityOfFileName } from './context-path';

test.for([
  ['shop.war', 'shop.war', '0'],
  ['shop##002.war', 'shop.war', '002'],
  ['shop#admin##1.2-beta.WAR', 'shop#admin.WAR', '1.2-beta'],
  ['ROOT##3.jar', 'ROOT.jar', '3'],
  ['shop##1.2', 'shop', '1.2'],
  ['##2.war', '##2.war', '0'],
])('%s is %s at version %s', ([fileName, name, version]) => {
  expect(identityOfFileName(fileName!)).toEqual({ name, version });
});
