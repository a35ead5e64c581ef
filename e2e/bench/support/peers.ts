/** Tomcat, Karaf, pm2 and nodemon as they are published, each moved to free ports on loopback. */
import { once } from 'node:events';
import { appendFileSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { extract } from 'tar';
import { writeFiles } from '../../support/files';
import { freePort } from '../../support/http';
import { published } from '../../support/java';
import { run } from '../../support/registry';
import { until } from './measuring';
import { plainEnvironment, startForBench } from './ours';
import type { Bench } from './results';

export const TOMCAT = { name: 'Tomcat 10.1', artifact: 'org.apache.tomcat:tomcat:10.1.59:tar.gz' };
export const KARAF = { name: 'Karaf 4.4', artifact: 'org.apache.karaf:apache-karaf:4.4.10:tar.gz' };
export const NODEMON = { name: 'nodemon 3', package: 'nodemon@3.1.15' };
const PM2 = 'pm2@7.0.4';

async function unpack(artifact: string, folder: string) {
  const file = `${folder}.tar.gz`;
  mkdirSync(folder);
  writeFileSync(file, Object.values(await published(artifact))[0]!);
  await extract({ file, cwd: folder, strip: 1 });
  return folder;
}

/** Of the applications that Tomcat comes with, only `kept` are deployed. The others are in `setAside`. */
export async function installTomcat(bench: Bench, kept: string[] = []) {
  const base = await unpack(TOMCAT.artifact, path.join(bench.folder, 'tomcat'));
  const [webapps, port] = [path.join(base, 'webapps'), await freePort()];
  const setAside = path.join(base, 'set-aside');
  renameSync(webapps, setAside);
  mkdirSync(webapps);
  for (const name of kept) renameSync(path.join(setAside, name), path.join(webapps, name));
  writeFiles(base, {
    'conf/server.xml': readFileSync(path.join(base, 'conf/server.xml'), 'utf8')
      .replace('port="8005"', 'port="-1"')
      .replace('port="8080"', `address="127.0.0.1" port="${port}"`),
    'conf/tomcat-users.xml':
      '<tomcat-users><user username="bench" password="bench" roles="manager-script"/></tomcat-users>',
  });
  return {
    port,
    webapps,
    setAside,
    login: { authorization: `Basic ${btoa('bench:bench')}` },
    async start() {
      const tomcat = startForBench(bench, 'sh', ['-c', 'exec bin/catalina.sh run 2>&1'], { cwd: base });
      await tomcat.untilPrinted(/Server startup in/);
      return tomcat;
    },
  };
}

export async function installKaraf(bench: Bench) {
  const base = await unpack(KARAF.artifact, path.join(bench.folder, 'karaf'));
  const sshPort = await freePort();
  const configure = (name: string, settings: string) =>
    appendFileSync(path.join(base, `etc/org.apache.karaf.${name}.cfg`), `\n${settings}\n`);
  configure('shell', `sshHost = 127.0.0.1\nsshPort = ${sshPort}`);
  configure('management', `rmiRegistryPort = ${await freePort()}\nrmiServerPort = ${await freePort()}`);
  const takesSsh = async () => {
    const socket = net.connect(sshPort, '127.0.0.1');
    return once(socket, 'connect').then(() => (socket.destroy(), true));
  };
  return {
    /** Karaf prints nothing, so it counts as started when its console's port opens. */
    async start() {
      const karaf = startForBench(bench, path.join(base, 'bin/karaf'), ['daemon'], { cwd: base });
      await until("Karaf's console", takesSsh);
      return karaf;
    },
  };
}

/** Gives how to run its commands. Its daemon is already up, as our server is. */
export async function installPm2(bench: Bench) {
  const folder = writeFiles(path.join(bench.folder, 'pm2'), { 'package.json': '{}' });
  run('npm', ['install', '--silent', PM2], folder);
  const env = {
    ...plainEnvironment(),
    PM2_HOME: path.join(folder, 'home'),
    PM2_DISABLE_VERSION_CHECK: 'true',
  };
  const pm2 = async (...args: string[]) => {
    const script = path.join(folder, 'node_modules/pm2/bin/pm2');
    const { status, stderr } = await startForBench(bench, process.execPath, [script, ...args], { env }).ended;
    if (status !== 0) throw new Error(`pm2 ${args.join(' ')} failed:\n${stderr}`);
  };
  await pm2('ping');
  bench.resources.add(() => pm2('kill'));
  return pm2;
}

/** Runs `args` in the folder `app`, which nodemon then watches. */
export function startNodemon(bench: Bench, app: string, args: string[]): void {
  const folder = writeFiles(path.join(bench.folder, 'nodemon'), { 'package.json': '{}' });
  run('npm', ['install', '--silent', NODEMON.package], folder);
  const script = path.join(folder, 'node_modules/nodemon/bin/nodemon.js');
  startForBench(bench, process.execPath, [script, '--no-update-notifier', ...args], { cwd: app });
}
