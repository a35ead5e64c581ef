import { expect, test } from 'vitest';
import type { ServerState, Update } from '../api/server-state';
import { Log } from '../serviceability/log';
import { UpdateFeed } from './update-feed';

test('each follower gets each line once, in batches, with only the fields that changed', async () => {
  const log = new Log();
  const state = { server: { status: 'starting' }, applications: [], deployments: [] };
  const feed = new UpdateFeed(() => structuredClone(state) as unknown as ServerState, log);
  const print = (text: string) => log.append({ thread: 'app', severity: 'info', text });
  const [early, late]: [Update[], Update[]] = [[], []];

  print('a');
  feed.follow((update) => early.push(update));
  print('b');
  const unfollow = feed.follow((update) => late.push(update));
  state.server.status = 'open';
  print('c');
  print('d');
  await expect.poll(() => late.length).toBe(2);
  unfollow();
  print('e');
  feed.flush();

  const linesOf = (updates: Update[]) => updates.map((update) => update.log.map(({ text }) => text).join(''));
  expect([linesOf(early), linesOf(late)]).toEqual([
    ['a', 'b', 'cd', 'e'],
    ['ab', 'cd'],
  ]);
  expect(late[1]!.state).toEqual({ server: { status: 'open' } });
});

test('a closed feed has sent its last lines, and the log no longer holds it', () => {
  const log = new Log();
  const feed = new UpdateFeed(() => ({}) as ServerState, log);
  const lines: string[] = [];
  feed.follow((update) => lines.push(...update.log.map(({ text }) => text)));
  log.append({ thread: 'main', severity: 'info', text: 'stopped' });
  feed.close();
  expect([lines, log.listenerCount('entry')]).toEqual([['stopped'], 0]);
});
