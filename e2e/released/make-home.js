/**
 * Has a built checkout write a home, and stores that as homes/NAME.tgz, with what the checkout listed as NAME.json.
 *
 *   node e2e/released/make-home.js CHECKOUT NAME
 *
 * A stored home is never made again: a release adds its own, and names it in home.test.ts. The homes are tarballs
 * because they hold links, empty folders and node_modules, which Git loses or ignores. Run this on Linux or macOS.
 */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { format, resolveConfig } from 'prettier';
import { create } from 'tar';
import { ZipFile } from 'yazl';

const [checkout, homeName] = process.argv.slice(2);
if (!homeName) throw new Error('Usage: node make-home.js CHECKOUT NAME');

const cliScript = path.resolve(checkout, 'dist/cli/dm-studio.cjs');
const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'dm-home-')));
const home = path.join(root, 'home');
const journal = path.join(home, 'work/deployer/journal.json');

const cli = (...words) =>
  execFileSync(process.execPath, [cliScript, ...words, '--home', home], { encoding: 'utf8' });

/** Replaces the folder, which is named from the root. */
function folder(name, files) {
  fs.rmSync(path.join(root, name), { recursive: true, force: true });
  for (const [file, content] of Object.entries(files)) write(`${name}/${file}`, content);
  return path.join(root, name);
}

function write(name, content) {
  const file = path.join(root, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
  return file;
}

function zipOf(files) {
  const zip = new ZipFile();
  for (const [name, content] of Object.entries(files)) zip.addBuffer(Buffer.from(content), name);
  zip.end();
  return buffer(zip.outputStream);
}

const manifest = (...headers) => `${headers.join('\n')}\n`;
const bundle = (name, ...headers) =>
  manifest('Bundle-ManifestVersion: 2', `Bundle-SymbolicName: ${name}`, 'Bundle-Version: 1.0.0', ...headers);

const answering = (name, text, more = {}) => ({
  'package.json': JSON.stringify({ name, version: '1.0.0', main: 'server.js', ...more }),
  'server.js': `require('node:http').createServer((request, response) => response.end('${text}')).listen(3000);\n`,
});

/** Keeps its orders in its own folder. The start script has each part that a launch is made of. */
const shop = (version) => ({
  'package.json': JSON.stringify({
    name: 'shop',
    version,
    scripts: { start: 'TILL=front node --no-deprecation lib/shop.js --open' },
  }),
  'lib/shop.js': `const fs = require('node:fs');
require('node:http').createServer((request, response) => {
  if (request.method === 'POST') fs.appendFileSync('orders.txt', request.url.slice(1));
  response.end(JSON.stringify({
    version: '${version}',
    orders: fs.existsSync('orders.txt') ? fs.readFileSync('orders.txt', 'utf8') : '',
    greeting: process.env.GREETING,
    till: process.env.TILL,
    arguments: process.argv.slice(2),
    noDeprecation: process.noDeprecation,
    heapMb: require('node:v8').getHeapStatistics().heap_size_limit / 2 ** 20,
  }));
}).listen(3000);
`,
});

const order = (base, item) => fetch(`${base}/shop/${item}`, { method: 'POST' });

async function deployFormat1(base) {
  cli('deploy', folder('sources/shop', shop('1.0.0')));
  await order(base, 'tea');
  const brochure = {
    'META-INF/MANIFEST.MF': manifest('Bundle-Version: 2.1.0', 'Web-ContextPath: /leaflet'),
    'WEB-INF/web.xml':
      '<web-app><welcome-file-list><welcome-file>front.html</welcome-file></welcome-file-list></web-app>',
    'front.html': 'brochure',
  };
  cli('deploy', write('sources/brochure.war', await zipOf(brochure)));
  write('home/pickup/notice.war', await zipOf({ 'index.html': 'notice' }));
  await untilPrinted(/<SPDE0010I>.*'notice\.war'/);
}

async function deployFormat2() {
  folder('home/repository/bundles/usr/units.length', {
    'META-INF/MANIFEST.MF': bundle('units.length', 'Export-Package: units.length;version="1.0.0"'),
    'units/length/index.js': 'exports.metres = (length) => `${length} m`;\n',
  });
  write(
    'home/repository/libraries/usr/units.libd',
    manifest('Library-SymbolicName: units', 'Library-Version: 1.0.0', 'Import-Bundle: units.length'),
  );
  cli('deploy', write('sources/tides.properties', 'depth = 5.5\n'));
  const harbour = {
    'META-INF/MANIFEST.MF': manifest('Application-SymbolicName: harbour', 'Application-Version: 1.0.0'),
    'gauge/META-INF/MANIFEST.MF': bundle(
      'harbour.gauge',
      'Bundle-Activator: activator.js',
      'Export-Package: harbour.api',
    ),
    'gauge/harbour/api/index.js': "exports.GAUGE = 'harbour.Gauge';\n",
    'gauge/activator.js': `exports.start = (context) => {
  context.registerService('harbour.Gauge', { depth: () => context.configuration('tides').get('depth') });
};
`,
    'web/META-INF/MANIFEST.MF': bundle(
      'harbour.web',
      'Bundle-Activator: activator.mjs',
      'Import-Package: harbour.api',
      'Import-Library: units',
      'Web-ContextPath: /harbour',
    ),
    'web/activator.mjs': `import { GAUGE } from 'harbour.api';
import { metres } from 'units.length';
export async function start(context) {
  const gauge = await context.getService(GAUGE);
  context.serve(async (request, response) => response.end(metres(await gauge.depth())));
}
`,
  };
  cli('deploy', write('sources/harbour.par', await zipOf(harbour)));
}

async function deployFormat3(base) {
  cli('deploy', folder('sources/shop', shop('2.0.0')), '--env', 'GREETING=grüß = dich', '--memory', '256M');
  await order(base, 'coffee');

  const sums = { 'index.jsp': '<%@ page session="false" %><%= 6 * 7 %>' };
  cli('deploy', write('sources/sums.war', await zipOf(sums)));

  cli('deploy', folder('sources/resting', answering('resting', 'resting')));
  cli('stop', 'resting');

  cli('deploy', folder('home/projects/draft', answering('draft', 'draft')), '--watch');

  const uploaded = await fetch(`${base}/admin/api/upload?fileName=manual.zip`, {
    method: 'PUT',
    headers: { authorization: `Basic ${btoa('admin:springsource')}` },
    body: await zipOf({ 'manual-1.0/index.html': 'manual', '__MACOSX/._manual-1.0': '' }),
  });
  if (!(await uploaded.json()).ok) throw new Error('The upload failed.');

  folder('sources/package', {
    ...answering('@acme/packed', '', { dependencies: { label: '1.0.0' } }),
    'server.js':
      "require('node:http').createServer((request, response) => response.end(require('label'))).listen(3000);\n",
    'node_modules/label/package.json': JSON.stringify({ name: 'label', version: '1.0.0' }),
    'node_modules/label/index.js': "module.exports = 'packed';\n",
  });
  const packed = path.join(root, 'sources/acme-packed-1.0.0.tgz');
  await create({ file: packed, cwd: path.dirname(packed), gzip: true, portable: true }, ['package']);
  cli('deploy', packed);

  // Running the build would fail, so a server that takes this site for a project shows.
  const tooling = { name: 'styled-tools', version: '3.0.0', scripts: { build: 'node -e "process.exit(1)"' } };
  cli(
    'deploy',
    folder('sources/styled', { 'index.html': 'styled', 'package.json': JSON.stringify(tooling) }),
  );

  const worker = {
    ...answering('worker', '', { dmStudio: { web: false } }),
    'server.js': "console.log('The worker is at work.');\nsetInterval(() => {}, 1000);\n",
  };
  cli('deploy', folder('sources/worker', worker));

  cli('deploy', folder('sources/grown', { 'index.html': 'grown as a site' }));
  cli('deploy', folder('sources/grown', answering('grown', 'grown as an app')));
}

/** stored-home.ts puts the test's folder for `@ROOT@`. */
function withPlaceholder(text) {
  const portable = text.replaceAll(root, '@ROOT@');
  const stray = [os.tmpdir(), os.homedir(), path.resolve(checkout)].find((each) =>
    portable.includes(`${each}/`),
  );
  if (stray) throw new Error(`The home names ${stray}: ${portable}`);
  return portable;
}

/** A start writes these again. They hold keys, logs and this machine's paths, or only take up room. */
const DROPPED = [
  '.control',
  'bin',
  'config/management/keystore',
  'serviceability',
  'work/deployer/journal.json.reserve',
];

function makePortable(parent) {
  for (const entry of fs.readdirSync(parent, { withFileTypes: true })) {
    const file = path.join(parent, entry.name);
    if (entry.isDirectory()) {
      makePortable(file);
    } else if (entry.isSymbolicLink()) {
      const target = withPlaceholder(fs.readlinkSync(file));
      fs.unlinkSync(file);
      fs.symlinkSync(target, file);
    } else {
      fs.writeFileSync(file, withPlaceholder(fs.readFileSync(file, 'latin1')), 'latin1');
    }
  }
}

async function store(applications) {
  for (const name of DROPPED) fs.rmSync(path.join(home, name), { recursive: true, force: true });
  makePortable(home);
  const stored = path.join(import.meta.dirname, 'homes', homeName);
  await create({ file: `${stored}.tgz`, cwd: root, gzip: true, portable: true }, ['home']);
  const options = { ...(await resolveConfig(import.meta.filename)), parser: 'json' };
  fs.writeFileSync(`${stored}.json`, await format(withPlaceholder(JSON.stringify(applications)), options));
}

write('home/config/servletContainer.config', 'servletContainer: { connectors: [{ port: 0 }] }');
write('home/config/management.config', 'jolokia: { port: 0 }');
write('home/config/osgi.config', 'osgiConsole: { port: 0 }');
const server = spawn(process.execPath, [cliScript, 'start', '--home', home], {
  stdio: ['ignore', 'pipe', 'inherit'],
});
const ended = once(server, 'close');
let printed = '';
server.stdout.on('data', (chunk) => (printed += chunk));

async function untilPrinted(pattern) {
  while (!pattern.test(printed)) await once(server.stdout, 'data', { signal: AbortSignal.timeout(60_000) });
  return pattern.exec(printed);
}

try {
  const base = `http://127.0.0.1:${(await untilPrinted(/<SPSC0000I> \D*(\d+)[^]*<SPPM0002I>/))[1]}`;
  await deployFormat1(base);
  const journalFormat = JSON.parse(fs.readFileSync(journal, 'utf8')).format;
  if (journalFormat >= 2) await deployFormat2();
  if (journalFormat >= 3) await deployFormat3(base);
  const applications = JSON.parse(cli('list', '--json'));
  cli('stop');
  await ended;
  await store(applications);
} catch (error) {
  console.error(printed);
  throw error;
} finally {
  server.kill();
  await ended;
  fs.rmSync(root, { recursive: true });
}
