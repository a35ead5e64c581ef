import { expect, test } from 'vitest';
import { Resources } from './resources';

test('releases in reverse, one at a time, past a failure, and only once', async () => {
  const events: unknown[] = [];
  const resources = new Resources();
  resources.add(() => events.push('first'));
  resources.add(() => Promise.reject('failure'));
  resources.add(() => new Promise(setImmediate).then(() => events.push('last')));
  await resources.release((error) => events.push(error));
  await resources.release((error) => events.push(error));
  expect(events).toEqual(['last', 'failure', 'first']);
});
