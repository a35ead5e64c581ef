import { expect, test } from 'vitest';
import { RETAINED_ENTRIES } from '../api/log';
import { formatLogLine, Log } from './log';

test("a line has the guide's form, in local time", () => {
  const time = new Date(2026, 2, 8, 17, 0, 0, 7).getTime();
  const line = formatLogLine({
    id: 1,
    time,
    thread: 'fs-watcher',
    severity: 'info',
    code: 'SPDE0010I',
    text: 'Text.',
  });
  expect(line).toBe('[2026-03-08 17:00:00.007] fs-watcher <SPDE0010I> Text.\n');
});

test("users' text can't forge a line, or fill another insert", () => {
  const log = new Log();
  const forgery = '\n[2026-01-01 00:00:00.000] main <SPPM0002I> {version} $&';
  log.as('main').write('SPDE0010I', { application: forgery, version: '1' }, { detail: forgery });
  const text = formatLogLine(log.recent()[0]!);
  expect(text.match(/^\[/gm)).toHaveLength(1);
  expect(text).toContain("{version} $&' version '1'");
});

test("a noisy application neither grows the log without bound nor pushes the server's lines out", () => {
  const log = new Log();
  log.as('main').write('SPKB0001I', {});
  for (let line = 1; line <= 10 * RETAINED_ENTRIES; line++)
    log.append({ thread: 'app', severity: 'info', text: `${line}` });
  const recent = log.recent();
  expect([recent.length, recent[0]!.code, recent.at(-1)!.text]).toEqual([
    RETAINED_ENTRIES + 1,
    'SPKB0001I',
    `${10 * RETAINED_ENTRIES}`,
  ]);
});
