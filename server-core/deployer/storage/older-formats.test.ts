import { expect, test } from 'vitest';
import { upgradeJournal } from './older-formats';

test('format 3 gains what it left to the type, in earlier revisions too', () => {
  const plan = { type: 'plan', revision: 'b', modules: [{ type: 'configuration' }, { type: 'bundle' }] };
  const stored = {
    format: 3,
    applications: [
      {
        name: '@acme/shop',
        version: '1',
        type: 'node',
        revision: 'a',
        farmEdition: 'x/1',
        history: [plan, { type: 'par', revision: 'c' }],
      },
    ],
    pickup: { 'pickup/a.war': 'stamp' },
  };
  expect(upgradeJournal(stored)).toEqual({
    format: 4,
    applications: [
      {
        id: 'a',
        name: '@acme/shop',
        version: '1',
        dataFolder: '@acme%2Fshop',
        type: 'node',
        revision: 'a',
        naming: 'npm',
        publicationId: 'x/1',
        history: [
          {
            ...plan,
            memberSource: 'repository',
            modules: [{ type: 'configuration', isUnversioned: true }, { type: 'bundle' }],
          },
          { type: 'par', revision: 'c', memberSource: 'embedded' },
        ],
      },
    ],
    pickup: stored.pickup,
  });
});

test.for([{ format: 4, applications: [{ type: 'node', revision: 'a' }] }, { format: 3 }, null])(
  '%j is left for the schema to judge',
  (stored) => expect(upgradeJournal(stored)).toBe(stored),
);
