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
