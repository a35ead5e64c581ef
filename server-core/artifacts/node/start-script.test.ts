import { expect, test } from 'vitest';
import { readStartScript } from './start-script';

test.for<[string, object]>([
  ['node ./bin/www', { args: ['./bin/www'], nodeOptions: [] }],
  ['node "my app.js" --port 1', { args: ['my app.js', '--port', '1'] }],
  ['node src\\server.js', { args: ['src/server.js'] }],
  [
    'node --env-file .env --enable-source-maps a.js',
    { nodeOptions: ['--env-file', '.env', '--enable-source-maps'], args: ['a.js'] },
  ],
  ['node --watch --inspect=9229 a.js', { nodeOptions: [], args: ['a.js'] }],
  ['NODE_ENV=production DEBUG=app:* node a.js', { env: { NODE_ENV: 'production', DEBUG: 'app:*' } }],
  ['set MODE=x && node a.js', { env: { MODE: 'x' }, args: ['a.js'] }],
  ['MODE=${DM_UNSET_VARIABLE:-fallback} node a.js', { env: { MODE: 'fallback' } }],
  ['node migrate.js && node a.js', { args: ['a.js'] }],
  ['node a.js 2>&1 | pino-pretty', { args: ['a.js'] }],
  ['node a.js > out.log', { args: ['a.js'] }],
  ['nodemon -w src -r dotenv/config src/a.js', { nodeOptions: ['-r', 'dotenv/config'], args: ['src/a.js'] }],
  ['tsx watch src/a.ts', { nodeOptions: ['--import', 'tsx'], args: ['src/a.ts'] }],
  ['npm run -s serve', { args: ['served.js'] }],
  ['fastify start -l info app.js', { program: 'fastify', args: ['start', '-l', 'info', 'app.js'] }],
])('reads %j', ([start, expected]) => {
  expect(readStartScript({ start, serve: 'node served.js' })).toMatchObject({ program: 'node', ...expected });
});

test("a command's variables are not the next one's", () => {
  const scripts = { start: 'export A=1 && B=2 npm run build && C=3 node a.js', build: 'export D=4 && tsc' };
  expect(readStartScript(scripts)?.env).toEqual({ A: '1', C: '3' });
});

test.for([
  {},
  { start: '' },
  { start: 'npm start' },
  { start: 'npm run constructor' },
  { start: 'node ${}' },
])('finds nothing in %j', (scripts) => {
  expect(readStartScript(scripts)).toBeUndefined();
});
