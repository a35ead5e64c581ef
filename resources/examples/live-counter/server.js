import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';

const page = await readFile(new URL('page.html', import.meta.url));
/** @type {Set<import('node:http').ServerResponse>} */
const tabs = new Set();
let count = 0;

createServer((request, response) => {
  if (request.url === '/') {
    response.writeHead(200, { 'Content-Type': 'text/html; charset=utf-8' }).end(page);
  } else if (request.url === '/count' && request.method === 'POST') {
    count += 1;
    for (const tab of tabs) tab.write(`data: ${count}\n\n`);
    response.writeHead(204).end();
  } else if (request.url === '/count') {
    response.writeHead(200, { 'Content-Type': 'text/event-stream' }).write(`data: ${count}\n\n`);
    tabs.add(response);
    response.once('close', () => tabs.delete(response));
  } else {
    response.writeHead(404).end();
  }
}).listen(3000);
