import { createRequire } from 'node:module';
import type { Files } from './files';

export function nodeApp(name: string, script: string, manifest: object = {}): Files {
  return {
    'package.json': JSON.stringify({ name, version: '1.0.0', main: 'server.js', ...manifest }),
    'server.js': script,
  };
}

/** `handler` is the source of a request listener. */
export function httpApp(name: string, handler: string, manifest?: object): Files {
  return nodeApp(name, `require('node:http').createServer(${handler}).listen(3000);`, manifest);
}

export function answering(name: string, text: string, manifest?: object): Files {
  return httpApp(name, `(request, response) => response.end(${JSON.stringify(text)})`, manifest);
}

/** Answers with what it was asked, and who it is. */
export function echoApp(name: string, manifest?: object): Files {
  const facts =
    '{ url: request.url, headers: request.headers, pid: process.pid, execPath: process.execPath }';
  return httpApp(name, `(request, response) => response.end(JSON.stringify(${facts}))`, manifest);
}

export function manifestOf(headers: Record<string, string>): Files {
  const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
  return { 'META-INF/MANIFEST.MF': lines.join('') };
}

/** Source that loads one of this project's packages, for an app that should not need the network. */
export function requireOwn(name: string) {
  return `require(${JSON.stringify(createRequire(import.meta.url).resolve(name))})`;
}

/** Source for `wait`, which settles once `gate` exists, so that the test decides when an app goes on. */
export function waitingFor(gate: string) {
  return `const wait = async () => {
    while (!require('node:fs').existsSync(${JSON.stringify(gate)})) await new Promise((go) => setTimeout(go, 10));
  };`;
}

/** Prints its pid, and never listens. */
export function hanging(name: string): Files {
  return nodeApp(name, 'console.log(process.pid); setInterval(() => {}, 1000)');
}

/** A web.xml's security constraint. With no role it admits nobody; `more` goes into its resource collection. */
export function constraint(pattern: string, role?: string, more = '') {
  return `<security-constraint><web-resource-collection><url-pattern>${pattern}</url-pattern>${more}</web-resource-collection>
    <auth-constraint>${role ? `<role-name>${role}</role-name>` : ''}</auth-constraint></security-constraint>`;
}

/** Counts each visitor's requests in express-session, with no store of its own. */
export function counting(name: string, label = ''): Files {
  const script = `const app = ${requireOwn('express')}();
    app.use(${requireOwn('express-session')}({ secret: 'tea', resave: false, saveUninitialized: false }));
    app.get('/out', (request, response) => request.session.destroy(() => response.end('out')));
    app.get('/', (request, response) => response.end('${label}' + (request.session.visits = (request.session.visits ?? 0) + 1)));
    app.listen(3000);`;
  return nodeApp(name, script);
}

/** PUT answers with the SHA-256 and size of the body. GET /<n> gives n MB, and `/hold` never answers. */
export function hashing(name: string): Files {
  return httpApp(
    name,
    `async (request, response) => {
      if (request.url === '/hold') return console.log('holding'), response.on('close', () => console.log('released'));
      if (request.method === 'GET') {
        const blocks = function* () { for (let n = 0; n < Number(request.url.slice(1)); n++) yield Buffer.alloc(2 ** 20, 'block ' + n); };
        return require('node:stream').pipeline(blocks(), response, () => {});
      }
      const hash = require('node:crypto').createHash('sha256');
      let size = 0;
      try { for await (const chunk of request) hash.update(chunk), (size += chunk.length); } catch { return console.log('broken off'); }
      response.end(hash.digest('hex') + ' ' + size);
    }`,
  );
}
