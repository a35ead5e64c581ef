import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeGroup, describePackages, groupByPrefix } from './package-groups';

test.for([
  ['a.b.c a.b.c.d a.b.c.e.f', ['a.b.c and 2 packages below it']],
  ['com.acme.a com.acme.b com.acme.c', ['3 packages below com.acme']],
  ['org.acme org.other', ['org.acme', 'org.other']],
  [
    'org.apache.http org.apache.http.io org.apache.commons.io org.apache.commons.io.input',
    ['org.apache.commons.io and org.apache.commons.io.input', 'org.apache.http and org.apache.http.io'],
  ],
  [
    'x.y.annotation x.y.core x.y.core.io x.y.core.json',
    ['x.y.annotation', 'x.y.core and 2 packages below it'],
  ],
  ['lib lib', ['lib']],
] as const)('groups %s', ([names, groups]) => {
  expect(groupByPrefix(names.split(' ')).map(describeGroup)).toEqual(groups);
});

test.for([
  ['a.b c.d', 'a.b; c.d'],
  ['k k.a k.b k.c', 'k and 3 packages below it'],
  ['a b c d', '4 packages'],
] as const)('one line describes %s', ([names, line]) => {
  expect(describePackages(names.split(' '))).toBe(line);
});

test("each name is in one group, and starts with that group's prefix", () => {
  const name = fc
    .array(fc.constantFrom('a', 'ab', 'b'), { minLength: 1, maxLength: 5 })
    .map((parts) => parts.join('.'));
  fc.assert(
    fc.property(fc.array(name), (names) => {
      const groups = groupByPrefix(names);
      expect(groups.flatMap((group) => group.names).sort()).toEqual([...new Set(names)].sort());
      for (const { prefix, names: members } of groups)
        expect(members.filter((each) => !`${each}.`.startsWith(`${prefix}.`))).toEqual([]);
    }),
    { seed: 1 },
  );
});
