import { expect, test } from 'vitest';
import { DisposableStore } from './disposable-store';

function recordingStore() {
  const events: unknown[] = [];
  return { events, store: new DisposableStore((error) => events.push(error)) };
}

test('disposes in reverse, one at a time, past a failure, and only once', async () => {
  const { events, store } = recordingStore();
  store.add(() => events.push('first'));
  store.add(() => Promise.reject('failure'));
  store.add(() => new Promise(setImmediate).then(() => events.push('last')));
  await store.dispose();
  await store.dispose();
  expect(events).toEqual(['last', 'failure', 'first']);
});

test('a second disposal waits for the first', async () => {
  const { events, store } = recordingStore();
  store.add(() => new Promise(setImmediate).then(() => events.push('slow')));
  void store.dispose();
  await store.dispose();
  expect(events).toEqual(['slow']);
});

test('a resource that comes during or after the disposal does not leak', async () => {
  const { events, store } = recordingStore();
  store.add(() => store.add(() => events.push('during')));
  await store.dispose();
  store.add(() => events.push('after'));
  expect(events).toEqual(['during', 'after']);
});

test("an inner store keeps its place in the order, and gets the outer one's signal", async () => {
  const { events, store } = recordingStore();
  const { signal } = new AbortController();
  const inner = store.addStore();
  store.add(() => events.push('outer'));
  inner.add((forceStop) => events.push(forceStop === signal ? 'inner' : 'another signal'));
  await store.dispose(signal);
  expect(events).toEqual(['outer', 'inner']);
});
