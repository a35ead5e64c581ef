import { expect, test } from 'vitest';
import { parsePackageJson } from './package-json';
import { buildStepsOf, planStart } from './start-plan';
import { NPM_START } from './start-script';

function planOf(scripts: object, more: object = {}, avoidsShell = false) {
  const manifest = parsePackageJson(Buffer.from(JSON.stringify({ scripts, ...more })));
  return planStart(NPM_START, { folder: import.meta.dirname, manifest }, { PORT: '4100' }, { avoidsShell });
}
const serverOf = async (...args: Parameters<typeof planOf>) => (await planOf(...args)).servers[0];
const textsOf = (commands: readonly { text: string }[]) => commands.map(({ text }) => text);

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
  ['node a.js --port $PORT', { args: ['a.js', '--port', '4100'] }],
  ['node a.js --port %PORT% 100%', { args: ['a.js', '--port', '4100', '100%'] }],
  ['node a.js "x && y" \'(z)\'', { args: ['a.js', 'x && y', '(z)'] }],
  ['node a.js &', { args: ['a.js'] }],
  ['node --run serve -- -v', { args: ['served.js', '-v'] }],
  ['npm run serve --silent -- -v', { args: ['served.js', '-v'] }],
  ['yarn serve -v', { args: ['served.js', '-v'] }],
  ['npm install && node a.js && echo done', { args: ['a.js'] }],
  ['pnpm exec next start', { program: 'next', args: ['start'] }],
  ['yarn next start', { program: 'next', args: ['start'] }],
  ['nodemon src/a.ts', { program: 'ts-node', args: ['src/a.ts'] }],
  ['nodemon --exec "babel-node -x .js" a.js', { program: 'babel-node', args: ['-x', '.js', 'a.js'] }],
  ['pm2 start a.js -i 2 -- -v', { args: ['a.js', '-v'] }],
])('reads %j', async ([start, expected]) => {
  expect(await serverOf({ start, serve: 'node served.js' })).toMatchObject({ program: 'node', ...expected });
});

test("a command's variables are not the next one's", async () => {
  const scripts = { start: 'export A=1 && B=2 npm run build && C=3 node a.js', build: 'export D=4 && tsc' };
  expect((await serverOf(scripts))?.env).toEqual({ A: '1', C: '3' });
});

test.for([{}, { start: '' }, { start: 'npm start' }, { start: 'node ${}' }])(
  'finds nothing in %j',
  async (scripts) => {
    expect(await serverOf(scripts)).toBeUndefined();
  },
);

test('a name that every object has is no script', async () => {
  expect(await serverOf({ start: 'npm run constructor' })).toMatchObject({ missingScript: 'constructor' });
});

test("nodemon's own configuration names the server", async () => {
  const server = await serverOf({ start: 'nodemon' }, { nodemonConfig: { exec: 'tsx src/a.ts' } });
  expect(server).toMatchObject({ program: 'node', args: ['src/a.ts'] });
});

test.for([
  'cd api && node a.js',
  'node a.js & node b.js',
  'node a.js --rev $(git rev-parse HEAD)',
  'if [ -f a.js ]; then node a.js; fi',
  '. ./env.sh && node a.js',
  'npm start -w api',
  'node -e "require(\'./a\')"',
])('%j is left to a shell, whole', async (start) => {
  const { steps, servers } = await planOf({ start });
  expect([steps, servers.map(({ text, program }) => ({ text, program }))]).toEqual([[], [{ text: start }]]);
});

test('a revision of an earlier release still runs its last node command by itself', async () => {
  expect(await serverOf({ start: 'webpack -w & node a.js' }, {}, true)).toMatchObject({ args: ['a.js'] });
});

test('the steps as far as the last that builds belong to the build, but for a migration', async () => {
  const plan = await planOf({
    prestart: 'rimraf dist && knex migrate:latest',
    start: 'npm run build && node check.js && node dist/a.js',
    build: 'tsc',
    postbuild: 'cp -r views dist',
  });
  expect(textsOf(buildStepsOf(plan))).toEqual(['rimraf dist', 'tsc', 'cp -r views dist']);
  expect([textsOf(plan.steps).at(-1), textsOf(plan.servers)]).toEqual(['node check.js', ['node dist/a.js']]);
});

test('a failure before a semicolon skips only the rest of its own chain', async () => {
  const { steps } = await planOf({ start: 'test -f a && rm a; setup || true && node a.js' });
  expect(steps).toMatchObject([
    { text: 'test -f a && rm a', mayFail: true },
    { text: 'setup || true', mayFail: true },
  ]);
});
