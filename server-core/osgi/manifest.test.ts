import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ManifestError } from './manifest';
import { parseManifest } from './manifest-parser';

const parse = (text: string) => parseManifest(Buffer.from(text));

test.for(['\n', '\r\n', '\r'])('reads folded lines ending in %j, with no final newline', (end) => {
  const manifest = parse(['A: one', 'Long: x,', ' y,', '  z'].join(end));
  expect([manifest.get('A'), manifest.get('Long')]).toEqual(['one', 'x,y, z']);
});

test('ignores a byte-order mark, header case and blanks around a value', () => {
  expect(parse('\uFEFFweb-contextpath:/shop  \n').get('Web-ContextPath')).toBe('/shop');
});

test('stops at the first named section', () => {
  expect(parse('A: main\n\nName: a/B.class\nA: entry\n').get('A')).toBe('main');
});

test.for([
  ['A: b\nc.d,e\n', "Line 2 is neither 'Name: value'"],
  ['A: b\n\nWeb-ContextPath: /x\n', "Line 3 has 'Web-ContextPath' after a blank line"],
] as const)('refuses %j, naming the line', ([text, words]) => {
  expect(() => parse(text)).toThrow(words);
});

test('warns of a legacy code page, and refuses it in a header that decides something', () => {
  const { headers, warnings } = parseManifest(Buffer.from('A: b\nC: é\n', 'latin1'));
  expect([headers[1]?.value, warnings]).toEqual([
    'é',
    [expect.stringMatching(/^Line 2 \(C\) is not valid UTF-8/)],
  ]);
  expect(() => parseManifest(Buffer.from('A: b\nExport-Package: é\n', 'latin1'))).toThrow(
    /Line 2 is not valid UTF-8/,
  );
});

test('gives the same value wherever a line is folded, even inside a character', () => {
  const value = fc.string({ unit: 'grapheme', minLength: 1 }).map((text) => `<${text}>`);
  const property = fc.property(value, fc.nat(), (text, at) => {
    const bytes = Buffer.from(`Name: ${text}`);
    const cut = 1 + (at % bytes.length);
    const folded = Buffer.concat([bytes.subarray(0, cut), Buffer.from('\r\n '), bytes.subarray(cut)]);
    expect(parseManifest(folded).get('Name')).toBe(text);
  });
  fc.assert(property, { seed: 1 });
});

test('fails on arbitrary bytes only with its own error', () => {
  const property = fc.property(fc.uint8Array(), (bytes) => {
    try {
      parseManifest(bytes);
    } catch (error) {
      expect(error).toBeInstanceOf(ManifestError);
    }
  });
  fc.assert(property, { seed: 1 });
});
