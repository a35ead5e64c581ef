import { once } from 'node:events';
import http, { type IncomingMessage, type ServerResponse } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import type { ServerApi } from '../api/server-api';
import type { Follower } from '../api/server-state';
import { portOf } from '../support/ports';
import { close, listen } from '../support/sockets';
import { httpApi } from './http-api';

test('a client is followed for as long as it stays, and not at all if it left before it was let in', async () => {
  const followers = new Set<Follower>();
  const follow = (follower: Follower) => {
    followers.add(follower);
    return () => void followers.delete(follower);
  };
  const letIn = httpApi({ follow } as ServerApi);
  const server = http.createServer();
  await listen(server, { port: 0, host: '127.0.0.1' });
  onTestFinished(() => void close(server));
  const arrive = async () => {
    const client = http.get(`http://127.0.0.1:${portOf([server])}/updates`).on('error', () => {});
    const [request, response] = (await once(server, 'request')) as [IncomingMessage, ServerResponse];
    const leave = async () => {
      client.destroy();
      await once(response, 'close');
    };
    return { enter: () => letIn(request, response), leave };
  };

  const patient = await arrive();
  patient.enter();
  expect(followers.size).toBe(1);
  await patient.leave();
  expect(followers.size).toBe(0);

  const hasty = await arrive();
  await hasty.leave();
  hasty.enter();
  expect(followers.size).toBe(0);
});
