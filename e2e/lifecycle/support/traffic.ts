import http from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { activating } from '../../support/bundles';
import { type Files } from '../../support/files';
import { open, responseTo } from '../../support/http';

export const CONNECTIONS = 32;
const SLOW_CONNECTIONS = 4;
const SLOW_MS = 2000;

/** Notes each POST in the ledger, takes its time over it, and answers with its edition. */
const handlerSource = (ledger: string) => `async (request, response) => {
  let order = '';
  for await (const chunk of request) order += chunk;
  if (order) appendFileSync(${JSON.stringify(ledger)}, order + '\\n');
  if (request.url === '/slow') await new Promise((go) => setTimeout(go, ${SLOW_MS}));
  response.end(JSON.stringify({ edition, order, pid: process.pid }));
}`;

/** An ES module with 10 MB and a timer that it never lets go of. Only a nested import changes. */
export const moduleApp = (edition: number, ledger: string): Files => ({
  'package.json': '{ "name": "shop", "version": "1.0.0", "type": "module", "main": "server.js" }',
  'server.js': `import { appendFileSync } from 'node:fs';
    import { createServer } from 'node:http';
    import { edition } from './lib/index.js';
    const ballast = Buffer.alloc(10e6, 1);
    setInterval(() => ballast.length, 100);
    createServer(${handlerSource(ledger)}).listen(3000);`,
  'lib/index.js': "export { edition } from './edition.js';",
  'lib/edition.js': `export const edition = ${edition};`,
});

export const webBundle = (edition: number, ledger: string): Files =>
  activating(
    'shop',
    `const { appendFileSync } = require('node:fs'); const edition = ${edition}; context.serve(${handlerSource(ledger)})`,
    { 'Web-ContextPath': '/shop' },
  );

/** Clients that each keep one connection busy: with GETs, quick POSTs, or POSTs that outlast several editions. */
export function startTraffic(port: number, deployedEdition: () => number) {
  const tally = { faults: [] as string[], orders: [] as string[], pids: new Set<number>(), newest: -1 };
  const sockets = new Set<unknown>();
  let isDone = false;

  async function exchange(agent: http.Agent, target: string, order: string) {
    const oldestAllowed = deployedEdition();
    const request = open(port, `/shop${target}`, { method: order ? 'POST' : 'GET', agent });
    // A slow request is still arriving when its edition is replaced, as well as slow to be answered.
    if (target === '/slow') {
      request.write(order.slice(0, 1));
      setTimeout(() => request.end(order.slice(1)), SLOW_MS / 2);
    } else request.end(order);
    const response = await responseTo(request);
    sockets.add(response.socket);
    const body = await text(response);
    if (response.statusCode !== 200) throw new Error(`${response.statusCode} ${body}`);
    const answer = JSON.parse(body);
    if (answer.order !== order) throw new Error(`Sent '${order}', and '${answer.order}' arrived`);
    if (answer.edition < oldestAllowed)
      throw new Error(`${answer.edition} answered after ${oldestAllowed} was in`);
    if (order) tally.orders.push(order);
    tally.pids.add(answer.pid);
    tally.newest = Math.max(tally.newest, answer.edition);
  }

  const clients = Array.from({ length: CONNECTIONS }, async (_, client) => {
    const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
    const isSlow = client < SLOW_CONNECTIONS;
    for (let turn = 0; !isDone; turn++) {
      const order = isSlow || turn % 4 === 0 ? `${client}-${turn}` : '';
      await exchange(agent, isSlow ? '/slow' : '/', order).catch((error) => tally.faults.push(String(error)));
    }
    agent.destroy();
  });
  const stop = async () => {
    isDone = true;
    await Promise.all(clients);
  };
  onTestFinished(stop);
  return { tally, sockets, stop };
}
