import { beforeAll, expect, test } from 'vitest';
import { prepareHandoverKills } from './support/handover-kills';
import { buildKillableServer } from './support/kills';

beforeAll(buildKillableServer);

test.for(['redeploy', 'rollback', 'undeploy'] as const)(
  'a kill at any step of one %s loses no file that the application wrote, and leaves none half copied',
  { timeout: 600_000 },
  async (change) => {
    const attempt = await prepareHandoverKills(change);
    // The stages before the start do not touch the application's files, and the other kill tests cover them.
    const steps = (await attempt())!.steps.filter((step) => /^(start|switch|undeploy)\//.test(step));
    expect(steps.filter((step) => /\/(copyFile|link)#/.test(step))).toHaveLength(2);
    for (const step of steps) await attempt(step);
  },
);
