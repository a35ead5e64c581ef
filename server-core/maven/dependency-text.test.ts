import { expect, test } from 'vitest';
import { textOf } from './coordinates';
import { parseDependency } from './dependency-text';

const element = (more = '<version>1.2</version>') =>
  `<dependency>\r\n  <groupId>org.acme</groupId>\r\n  <artifactId>tea</artifactId>\r\n  ${more}\r\n</dependency>`;
const EXCLUSION =
  '<exclusions><exclusion><groupId>a</groupId><artifactId>b</artifactId></exclusion></exclusions>';

test.for([
  [' org.acme:tea:1.2\n', 'org.acme:tea:1.2'],
  ['mvn:org.acme:tea:1.2', 'org.acme:tea:1.2'],
  ['org.acme:tea', 'org.acme:tea:RELEASE'],
  ['org.acme:tea:1.2:bundle', 'org.acme:tea:1.2'],
  [element(), 'org.acme:tea:1.2'],
  [element(''), 'org.acme:tea:RELEASE'],
  [
    `<!-- a note --> <dependencies>${element(`<version>1.2</version><scope>test</scope>${EXCLUSION}`)}</dependencies>`,
    'org.acme:tea:1.2',
  ],
  [element('<version>1.2</version><classifier>linux</classifier>'), 'org.acme:tea:1.2:jar:linux'],
  ['<groupId>org.acme</groupId><artifactId>tea</artifactId><version>1.2</version>', 'org.acme:tea:1.2'],
  ["implementation 'org.acme:tea:1.2'", 'org.acme:tea:1.2'],
  ['implementation “org.acme:tea:1.2”', 'org.acme:tea:1.2'],
  ['// https://example.com/org.acme/tea api("org.acme:tea")', 'org.acme:tea:RELEASE'],
  ['runtimeOnly("org.acme:tea:1.2:linux@zip")', 'org.acme:tea:1.2:zip:linux'],
  ['api("org.acme:tea:1.2") { exclude(group = "a", module = "b") }', 'org.acme:tea:1.2'],
  ["compile group: 'org.acme', name: 'tea', version: '1.2'", 'org.acme:tea:1.2'],
  ['tea = { module = "org.acme:tea", version = "1.2" }', 'org.acme:tea:1.2'],
])('reads %j', ([written, read]) => {
  expect(textOf(parseDependency(written!)!)).toBe(read);
});

test.for([
  [element('<version>${tea.version}</version>'), "'${tea.version}' is a variable of the build"],
  ['api("org.acme:tea:$teaVersion")', "'$teaVersion' is a variable of the build"],
  ['tea = { module = "org.acme:tea", version.ref = "tea" }', "'tea' is a variable of the build"],
  [element('<version>[1,2)</version>'), "'org.acme:tea:[1,2)' is not one version"],
  ["api 'org.acme:tea:1.+'", "'org.acme:tea:1.+' is not one version"],
  ['<dependency><groupId>org.acme</groupId></dependency>', 'must name a group and an artifact'],
  ['<dependency><groupId>org.acme</groupId>', 'Missing end tag for element dependency'],
  [element() + element(), 'several dependencies'],
  ["api 'a.b:c:1'\napi 'a.b:d:1'", 'several dependencies'],
])('says what is wrong with %j', ([written, reason]) => {
  expect(() => parseDependency(written!)).toThrow(reason);
});

test.for(['tea', '@acme/tea@1', 'a:..:1', 'a:b:<1>', ''])('leaves %j to others', (written) => {
  expect(parseDependency(written)).toBeUndefined();
});
