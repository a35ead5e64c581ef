import fc from 'fast-check';
import { expect, test } from 'vitest';
import { edgeLabelOf, labelsOf } from './labels';

const labelled = (titles: string[], characters = 16) => {
  const nodes = titles.map((text, index) => {
    const [title = '', version = '1'] = text.split('@');
    return { id: String(index), title, note: version, bundle: { version, exports: [] } };
  });
  return [...labelsOf(nodes, characters).values()];
};

test('keeps the end of a name, and as much more as tells it from the others', () => {
  expect(
    labelled([
      'com.fasterxml.jackson.core.jackson-databind',
      'org.alpha.persistence.implementation',
      'org.beta.persistence.implementation',
      'com.google.guava@32',
      'com.google.guava@33',
    ]),
  ).toEqual([
    '…jackson-databind',
    '…alpha.persistence.implementation',
    '…beta.persistence.implementation',
    'com.google.guava 32',
    'com.google.guava 33',
  ]);
});

test('no two labels are the same, whatever the names', () => {
  const name = fc
    .array(fc.constantFrom('a', 'b', 'long'), { minLength: 1, maxLength: 4 })
    .map((parts) => parts.join('.'));
  const title = fc.tuple(name, fc.constantFrom('@1', '@2')).map((parts) => parts.join(''));
  fc.assert(
    fc.property(fc.array(title, { maxLength: 20 }), (titles) => {
      expect(new Set(labelled(titles, 4)).size).toBe(titles.length);
    }),
    { seed: 1 },
  );
});

test("an edge's label shortens the names in it, and not the versions", () => {
  const links = ['imports com.fasterxml.jackson.core.json [2.1,3)', 'other'].map((label) => ({
    from: '',
    to: '',
    label,
  }));
  expect(edgeLabelOf({ from: '', to: '', links })).toBe('imports …jackson.core.json [2.1,3) +1');
});
