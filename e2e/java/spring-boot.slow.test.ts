import { once } from 'node:events';
import { copyFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import type { Ask } from '../support/http';
import { lacksJdk } from '../support/java';
import { startLoad } from '../support/load';
import { lacksProgram } from '../support/machine';
import { run } from '../support/registry';
import { folderNamed } from '../support/scratch';
import { bootProject } from '../support/spring-boot';
import { startServer, type TestServer } from '../support/test-server';

const FORM = { 'content-type': 'application/x-www-form-urlencoded' };

function buildJar(major: Parameters<typeof bootProject>[0]) {
  const folder = folderNamed('notes', bootProject(major));
  run('mvn', ['--batch-mode', '--quiet', 'package'], folder);
  copyFileSync(path.join(folder, 'target/notes-0.0.1-SNAPSHOT.jar'), path.join(folder, 'notes.jar'));
  return path.join(folder, 'notes.jar');
}

/** Keeps a cookie for the paths that it is for, and follows redirects. */
function browser(server: TestServer, hostName: string) {
  const origin = `http://${hostName}:${server.port()}`;
  let [cookie, cookiePath] = ['', '/'];
  async function visit(target: string, options: Ask = {}) {
    const url = new URL(target, origin);
    expect(url.origin).toBe(origin);
    const headers = {
      ...options.headers,
      host: url.host,
      cookie: url.pathname.startsWith(cookiePath) ? cookie : '',
    };
    const answer = await server.ask(url.pathname + url.search, { ...options, headers });
    const [, given, givenPath] =
      /^([^;]*);.*Path=([^;]*)/.exec(answer.headers['set-cookie']?.[0] ?? '') ?? [];
    if (given) [cookie, cookiePath] = [given, givenPath!];
    return answer.headers.location ? visit(answer.headers.location) : answer;
  }
  return {
    origin,
    visit,
    post: (target: string, body: string) => visit(target, { method: 'POST', headers: FORM, body }),
  };
}

async function useAt(server: TestServer, hostName: string, prefix: string, note: string) {
  const { origin, visit, post } = browser(server, hostName);
  const { text: form } = await visit(`${prefix}/me`);
  const [action, token] = [/action="([^"]*)"/, /name="_csrf"[^>]*value="([^"]*)"/].map(
    (each) => each.exec(form)![1]!,
  );
  expect(action).toBe(`${prefix}/login`);
  const { text: me } = await post(action!, `username=ann&password=assam&_csrf=${token}`);
  expect(me.replace('?continue', '')).toBe(`ann at ${origin}${prefix}/me`);
  expect((await post(`${prefix}/notes`, `text=${note}`)).text.split(' ')).toContain(note);

  const headers = { host: new URL(origin).host };
  const socket = new WebSocket(`ws://127.0.0.1:${server.port()}${prefix}/echo`, { origin, headers });
  await once(socket, 'open');
  socket.send(note);
  expect(String((await once(socket, 'message'))[0])).toBe(`heard ${note}`);
  socket.close();
}

describe.skipIf(lacksJdk() || lacksProgram('mvn'))('a Spring Boot jar', { timeout: 400_000 }, () => {
  test.for([2, 3, 4] as const)(
    'of release %i logs in, redirects and echoes at both addresses, and keeps each row through redeploys under load',
    async (major) => {
      const jar = buildJar(major);
      const server = await startServer();
      expect((await server.deploy(jar)).warnings).toBeUndefined();
      await useAt(server, 'localhost', '/notes', 'assam');
      await useAt(server, 'notes.localhost', '', 'oolong');

      const notes = ['assam', 'oolong'];
      const load = startLoad(4, async (options, label) => {
        const { status } = await server.ask('/notes/notes', {
          ...options,
          method: 'POST',
          headers: FORM,
          body: `text=${label}`,
        });
        expect(status).toBeOneOf([302, 303]);
        notes.push(label);
      });
      expect((await server.deploy(jar)).handover).toBeDefined();
      const before = load.tally.visits;
      await expect.poll(() => load.tally.visits).toBeGreaterThan(before + 50);
      await server.act('rollback', { name: 'notes.jar' });
      expect((await load.stop()).faults).toEqual([]);
      expect((await server.text('/notes/notes')).split(' ').sort()).toEqual(notes.sort());
    },
  );

  test('keeps its own context path and its own name for the forwarding strategy, and explains a failed start', async () => {
    const jar = buildJar(4);
    const server = await startServer();
    const env = { SERVER_SERVLET_CONTEXT_PATH: '/api', SERVER_FORWARD_HEADERS_STRATEGY: 'framework' };
    await server.act('deploy', { path: jar, settings: { env } });
    expect((await server.ask('/notes/')).headers.location).toBe('/notes/api/');
    await useAt(server, 'localhost', '/notes/api', 'assam');
    await useAt(server, 'notes.localhost', '/api', 'oolong');

    await server.act('configure', {
      name: 'notes.jar',
      settings: { env: { SERVER_SERVLET_CONTEXT_PATH: '/notes' } },
    });
    await useAt(server, 'localhost', '/notes', 'sencha');

    const settings = { javaOptions: ['-Dserver.tomcat.threads.max=many'] };
    expect(await server.call('configure', { name: 'notes.jar', settings })).toMatchObject({
      problem: {
        code: 'SPDE3142E',
        reason: expect.stringContaining("Failed to bind properties under 'server.tomcat.threads.max'"),
      },
    });
    expect(await server.text('/notes/notes')).toBe('assam oolong sencha');
  });
});
