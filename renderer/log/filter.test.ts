import { expect, test } from 'vitest';
import type { LogEntry } from '../../server-core/api/log';
import { filterEntries } from './filter';

const entries: LogEntry[] = [
  { id: 1, time: 0, thread: 'main', severity: 'info', code: 'SPDE0010I', text: 'Deployed shop' },
  { id: 2, time: 0, thread: 'shop', severity: 'error', text: 'No database' },
  {
    id: 3,
    time: 0,
    thread: 'cli',
    severity: 'warning',
    code: 'SPDE3022W',
    text: 'Cancelled',
    detail: 'at db.js',
  },
];

test.for([
  ['server', '', [1, 3]],
  ['output', '', [2]],
  ['problems', '', [2, 3]],
  ['everything', 'SHOP', [1, 2]],
  ['everything', ' shop  spde ', [1]],
  ['everything', 'db.js', [3]],
] as const)('%s with %j', ([show, text, ids]) =>
  expect(filterEntries(entries, { show, text }).map(({ id }) => id)).toEqual(ids),
);
