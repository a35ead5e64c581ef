import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { stages } from '../../server-core/api/deployment';
import { buildKillableServer, commitIndexIn, kinds, prepareKills } from './support/kills';

const SEED = Number(process.env.SEED ?? 20_090_330);

beforeAll(buildKillableServer);

/** Picks one step of each kind in each stage, by the seed. */
function pickSteps(steps: string[]) {
  const kindOf = (step: string) => step.split('#')[0];
  const picks = [...new Set(steps.map(kindOf))].map((kind) =>
    fc.constantFrom(...steps.filter((step) => kindOf(step) === kind)),
  );
  return fc.sample(fc.tuple(...picks), { seed: SEED, numRuns: 1 })[0]!;
}

const cases = Object.keys(kinds).flatMap((kind) =>
  (['deploy', 'redeploy', 'undeploy'] as const).map((change) => ({
    kind: kind as keyof typeof kinds,
    change,
  })),
);

test.for(cases)(
  'a server killed at any stage of the $change of $kind comes back with all of it or none of it',
  { timeout: 240_000 },
  async ({ kind, change }) => {
    const attempt = await prepareKills(kind, change);
    const acknowledged = await attempt();
    expect(acknowledged).toMatchObject({ reply: { outcome: { ok: true } }, isDone: true });
    const { steps } = acknowledged.reply!;
    const picked = pickSteps(steps);
    if (change !== 'undeploy')
      expect(picked).toEqual(
        expect.arrayContaining(stages.flatMap((stage) => (stage === 'build' ? [] : `${stage}/enter#1`))),
      );

    const commit = commitIndexIn(steps);
    for (const step of picked)
      expect(await attempt(step), step).toEqual({ reply: undefined, isDone: steps.indexOf(step) > commit });
  },
);
