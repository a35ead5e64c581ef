import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lineAt, parseBlock } from './block';
import { matchesIn, NO_FILTER } from './filter';

const TIME = '2026-03-08 17:00:00.000';

test.for([
  [
    `[${TIME}] shop System.err E boom\n\tat a.js:1`,
    { thread: 'shop', logger: 'System.err', severity: 'error', text: 'boom\n\tat a.js:1' },
  ],
  [
    `[${TIME}] main <SPPM0002I> Open.`,
    { thread: 'main', code: 'SPPM0002I', severity: 'info', text: 'Open.' },
  ],
  [
    `[${TIME}] Deployer Recovery   <SPDE0017W> - Old.`,
    { thread: 'Deployer Recovery', severity: 'warning', text: 'Old.' },
  ],
  ['::1 - - [08/Mar/2026:17:00:00 +0000] "GET / HTTP/1.1" 503 9', { time: '', severity: 'error' }],
] as const)('reads %j', ([text, line]) => {
  expect(lineAt(parseBlock(`${text}\n`, 1), 0)).toMatchObject(line);
});

test('the leaping search finds what a plain one does', () => {
  const words = fc.array(fc.constantFrom('tea', 'Teapot', 'pot', 'İ', 'cup'), { maxLength: 3 });
  const folded = (text: string) => text.replaceAll('İ', 'i').toLowerCase();
  fc.assert(
    fc.property(fc.array(words), words, (texts, wanted) => {
      const lines = texts.map((text) => `[${TIME}] x y E ${text.join(' ')}\n`);
      const found = matchesIn(parseBlock(lines.join(''), 1), { ...NO_FILTER, text: wanted.join(' ') });
      expect([...found]).toEqual(
        lines.flatMap((line, index) =>
          wanted.every((word) => folded(line).includes(folded(word))) ? index : [],
        ),
      );
    }),
    { seed: 1 },
  );
});
