import http from 'node:http';
import { onTestFinished } from 'vitest';
import { nodeApp } from '../../support/apps';
import type { Files } from '../../support/files';
import { ask } from '../../support/http';

/**
 * An app that keeps its orders in memory, and writes them all to a file in its own folder at each POST, as json-server
 * does. Two revisions that ran at once would lose each other's orders.
 */
export function ledgerApp(edition: number, { more = {} as Files, atStart = '' } = {}): Files {
  const script = `const fs = require('node:fs');
    ${atStart};
    const orders = JSON.parse(fs.readFileSync('db.json', 'utf8'));
    require('node:http').createServer(async (request, response) => {
      let order = '';
      for await (const chunk of request) order += chunk;
      if (order) {
        orders.push(order);
        fs.writeFileSync('db.json', JSON.stringify(orders));
        fs.mkdirSync('uploads', { recursive: true });
        fs.appendFileSync('uploads/log.txt', order + '\\n');
        fs.rmSync('install.html', { force: true });
      }
      const read = (file) => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : undefined);
      const log = read('uploads/log.txt')?.trim().split('\\n') ?? [];
      response.end(JSON.stringify(order ? {} : { edition: ${edition}, orders, log, installer: read('install.html') }));
    }).listen(3000);`;
  return { ...nodeApp('shop', script), 'db.json': '[]', 'install.html': 'install', ...more };
}

export const order = (port: number, body: string) => ask(port, '/shop/', { method: 'POST', body });

export const readLedger = async (port: number) => (await ask(port, '/shop/')).json();

/** Clients that each send one request after another, until `stop`. */
export function startClients(port: number, method: 'GET' | 'POST', count = 8) {
  const tally = { faults: [] as string[], acknowledged: [] as string[], answers: [] as string[] };
  let isDone = false;
  const clients = Array.from({ length: count }, async (_, client) => {
    const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
    for (let turn = 0; !isDone; turn++) {
      const body = method === 'POST' ? `${client}-${turn}` : undefined;
      const { status, text } = await ask(port, '/shop/', { method, body, agent }).catch((error) => ({
        status: 0,
        text: String(error),
      }));
      if (status !== 200) tally.faults.push(`${status} ${text}`);
      else if (body) tally.acknowledged.push(body);
      else if (text !== tally.answers.at(-1)) tally.answers.push(text);
    }
    agent.destroy();
  });
  const stop = async () => {
    isDone = true;
    await Promise.all(clients);
  };
  onTestFinished(stop);
  return { tally, stop };
}
