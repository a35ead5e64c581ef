import { expect, test } from 'vitest';
import { nodeApp } from '../support/apps';
import { actAs } from '../support/platform';
import { folderNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

/** The primary replaces a worker that ends, and ends itself at any message, since none is the app's own. */
const clustered = (workers: number, worker: string) => `const cluster = require('node:cluster');
  if (cluster.isPrimary) {
    for (let count = 0; count < ${workers}; count++) cluster.fork();
    cluster.on('exit', () => cluster.fork()).on('message', () => process.exit(1));
  } else { ${worker} }`;

async function serve(script: string) {
  actAs({ sharesLocalSockets: false });
  const server = await startServer();
  await server.deploy(folderNamed('team', nodeApp('team', script)));
  return server;
}

test.for(['http', 'http2'])(
  'as on Windows, the %s servers of a cluster share a loopback port',
  async (module) => {
    const server = await serve(
      clustered(
        2,
        `require('node:${module}').createServer((_, response) => response.end(String(cluster.worker.id))).listen(3000);`,
      ),
    );
    const seen = new Set<string>();
    await expect
      .poll(async () => {
        for (const id of await Promise.all([1, 2, 3, 4].map(() => server.text('/team/')))) seen.add(id);
        return [...seen].sort();
      })
      .toEqual(['1', '2']);
  },
);

test('as on Windows, a worker reaches itself at the port that it asked for, and its successor gets the requests', async () => {
  const server = await serve(
    clustered(
      1,
      `const server = require('node:http').createServer(async (request, response) => {
        if (request.url === '/end') return response.end(() => process.exit());
        if (request.url === '/self') return response.end(await (await fetch('http://localhost:3000/')).text());
        const real = require('node:net').Server.prototype.address.call(server);
        response.end([cluster.worker.id, server.address().port, real.address].join());
      }).listen(3000, () => console.log('worker ' + cluster.worker.id + ' listens'));`,
    ),
  );
  expect(await server.text('/team/self')).toBe('1,3000,127.0.0.1');
  await server.text('/team/end');
  // Node's primary never closes a connection that it has handed to a worker that is ending.
  await expect.poll(() => server.trace('team-1.0.0')).toContain('worker 2 listens');
  await expect.poll(() => server.text('/team/')).toBe('2,3000,127.0.0.1');
});
