import { beforeAll, expect, test } from 'vitest';
import { prepareHandoverKills } from './support/handover-kills';
import { buildKillableServer, commitIndexIn, prepareKills } from './support/kills';

beforeAll(buildKillableServer);

test("a server killed in a redeploy comes back with the old version before the journal's rename, and the new one after", async () => {
  const attempt = await prepareKills('a Node app in a folder', 'redeploy');
  const acknowledged = await attempt();
  expect(acknowledged).toMatchObject({ reply: { outcome: { ok: true } }, isDone: true });
  const { steps } = acknowledged.reply!;
  const commit = commitIndexIn(steps);
  expect(await attempt(steps[commit])).toEqual({ reply: undefined, isDone: false });
  expect(await attempt(steps[commit + 1])).toEqual({ reply: undefined, isDone: true });
});

test('a server killed in the middle of a carry-over comes back with all that the application wrote', async () => {
  const attempt = await prepareHandoverKills('redeploy');
  expect(await attempt('start/copyFile#2')).toBeUndefined();
});
