import { appendFileSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fileNamed } from '../../e2e/support/scratch';
import { readLogPage } from './log-reader';
import { RollingFile } from './rolling-file';

async function readAll(file: string, from?: string, tailBytes?: number) {
  let page = await readLogPage(file, from, tailBytes);
  let { text } = page;
  while (page.hasMore) text += (page = await readLogPage(file, page.cursor)).text;
  return { text, cursor: page.cursor };
}

const LINES = 'café\n😀 second\n';

test.for([
  ['UTF-8 with a mark', Buffer.from(`\ufeff${LINES}`)],
  [
    'UTF-8 beside a line in Windows-1252',
    Buffer.concat([Buffer.from('café\n', 'latin1'), Buffer.from('😀 second\n')]),
  ],
  ['CRLF', Buffer.from(LINES.replaceAll('\n', '\r\n'))],
  ['UTF-16', Buffer.from(`\ufeff${LINES}`, 'utf16le')],
  ['UTF-16, big-endian', Buffer.from(`\ufeff${LINES}`, 'utf16le').swap16()],
] as const)('reads %s', async ([, bytes]) => {
  expect((await readAll(fileNamed('a.log', bytes))).text).toBe(LINES);
});

test('pages split no line and no letter', async () => {
  const text = 'ééééé😀\n'.repeat(400_000);
  expect((await readAll(fileNamed('a.log', text))).text === text).toBe(true);
});

test('a tail starts at a whole line', async () => {
  expect((await readAll(fileNamed('a.log', 'first\nsecond\nthird\n'), undefined, 9)).text).toBe('third\n');
});

test('holds back a line that is still being written, and gives it once the file is left alone', async () => {
  const file = fileNamed('a.log', 'whole\nhal');
  utimesSync(file, new Date(), new Date(Date.now() + 60_000));
  const { text, cursor } = await readAll(file);
  utimesSync(file, 0, 0);
  expect([text, (await readAll(file, cursor)).text]).toEqual(['whole\n', 'hal']);
});

test('follows through two roll-overs, and starts again in a file that was cut short', async () => {
  const file = fileNamed('a.log', 'one\n');
  const first = await readAll(file);
  appendFileSync(file, 'two\n');
  renameSync(file, `${file}.2`);
  writeFileSync(`${file}.1`, 'three\n');
  writeFileSync(file, 'four four\n');
  const second = await readAll(file, first.cursor);
  writeFileSync(file, 'new\n');
  expect([second.text, (await readAll(file, second.cursor)).text]).toEqual([
    'two\nthree\nfour four\n',
    'new\n',
  ]);
});

test('loses no line to roll-overs that happen while it reads', async () => {
  const file = fileNamed('a.log', '[first]\n');
  const rolling = new RollingFile(file, { maxFileBytes: 100, keptFiles: 1000 }, expect.unreachable);
  const first = await readAll(file);
  const lines = Array.from({ length: 1000 }, (_, index) => `[${index}]\n`);
  let { cursor } = first;
  let [text, written] = ['', 0];
  const write = () =>
    written < lines.length &&
    setImmediate(write) &&
    rolling.append(lines.slice(written, (written += 5)).join(''));
  write();
  while (!text.endsWith(lines.at(-1)!)) {
    const page = await readLogPage(file, cursor);
    [text, cursor] = [text + page.text, page.cursor];
  }
  expect(text).toBe(lines.join(''));
});
