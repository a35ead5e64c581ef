/** From saving a file in a watched folder to the first answer that shows it. */
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { nodeApp } from '../support/apps';
import { inFolder, writeFiles, type Files } from '../support/files';
import { deployerConfig, makeHome } from '../support/home';
import { ask, freePort } from '../support/http';
import { compile, published, warOf, webXml } from '../support/java';
import { run } from '../support/registry';
import { first200, inTurns, millisecondsOf, until } from './support/measuring';
import { startOurs } from './support/ours';
import { NODEMON, startNodemon } from './support/peers';
import { compareTimes, type Bench, type Benchmark, type Result } from './support/results';

/** The pause before each save lets the server replace its spare region, and the last revision stop. */
const PAUSE_MS = 1500;
/** Each round waits this much longer, so that the saves fall evenly between the server's polls. */
const STAGGER_MS = 23;

const SPRING = [
  ...['aop', 'beans', 'context', 'core', 'expression', 'jcl', 'web', 'webmvc'].map(
    (name) => `org.springframework:spring-${name}:6.2.19`,
  ),
  ...['commons', 'observation'].map((name) => `io.micrometer:micrometer-${name}:1.15.12`),
];

const SHOP = `@org.springframework.context.annotation.Configuration
  @org.springframework.web.servlet.config.annotation.EnableWebMvc
  @org.springframework.web.bind.annotation.RestController
  public class Shop {
    @org.springframework.web.bind.annotation.GetMapping("/word")
    public byte[] word() throws IOException { return Shop.class.getResourceAsStream("/word.txt").readAllBytes(); }
  }`;

const parameter = (name: string, value: string): string =>
  `<init-param><param-name>${name}</param-name><param-value>${value}</param-value></init-param>`;

const DISPATCHER = `<servlet>
    <servlet-name>spring</servlet-name>
    <servlet-class>org.springframework.web.servlet.DispatcherServlet</servlet-class>
    ${parameter('contextClass', 'org.springframework.web.context.support.AnnotationConfigWebApplicationContext')}
    ${parameter('contextConfigLocation', 'shop.Shop')}
    <load-on-startup>1</load-on-startup>
  </servlet>
  <servlet-mapping><servlet-name>spring</servlet-name><url-pattern>/api/*</url-pattern></servlet-mapping>`;

/** Gives a contestant that puts each round's word in place of the last in `file`, and waits to be answered with it. */
function saving(folder: string, file: string, port: number, target: string) {
  return async (round: number): Promise<number> => {
    await sleep(PAUSE_MS + round * STAGGER_MS);
    const word = `tea-${round}-`;
    const content = readFileSync(path.join(folder, file), 'utf8').replace(/tea-\w+-/, word);
    return millisecondsOf(() => {
      writeFiles(folder, { [file]: content });
      return until(`'${word}' from ${target}`, async () => (await ask(port, target)).text.includes(word));
    });
  };
}

async function saveInExpress(bench: Bench): Promise<Result[]> {
  const script = `require('express')()
    .get('/', (request, response) => response.send('tea-first-'))
    .listen(Number(process.argv[2] ?? 3000), '127.0.0.1');`;
  const install = (name: string): string => {
    const folder = writeFiles(path.join(bench.folder, name, 'shop'), nodeApp('shop', script));
    run('npm', ['install', '--silent', 'express@5'], folder);
    return folder;
  };
  const watchedByUs = async (name: string, config?: Files) => {
    const app = install(name);
    const ours = await startOurs(bench, makeHome(path.dirname(app), config));
    await ours.deploy(app, { watch: true });
    return saving(app, 'server.js', ours.port, '/shop/');
  };
  const [app, port] = [install('theirs'), await freePort()];
  startNodemon(bench, app, ['server.js', String(port)]);
  await first200(port, '/');
  const times = await inTurns(
    { rounds: 9 },
    {
      ours: await watchedByUs('usual'),
      unsettled: await watchedByUs('unsettled', deployerConfig({ settleSeconds: 0 })),
      nodemon: saving(app, 'server.js', port, '/'),
    },
  );
  return [
    compareTimes('Express app, save to the new answer', times.ours, NODEMON.name, times.nodemon, 1),
    compareTimes('The same, with settleSeconds 0', times.unsettled, NODEMON.name, times.nodemon),
  ];
}

async function saveInSpringWar(bench: Bench): Promise<Result[]> {
  const jars = Object.entries(await published(...SPRING));
  const libraries = Object.fromEntries(jars.map(([file, jar]) => [path.posix.basename(file), jar]));
  const classes = await compile({ 'shop.Shop': SHOP }, libraries);
  const war = writeFiles(path.join(bench.folder, 'spring.war'), {
    ...warOf({ ...classes('shop'), 'word.txt': 'tea-first-' }, webXml(DISPATCHER)),
    ...inFolder('WEB-INF/lib', libraries),
    'page.jsp': '<p><%= "tea-first-" %></p>',
    'style.css': '/* tea-first- */',
  });
  const ours = await startOurs(bench);
  await ours.deploy(war, { watch: true });
  const times = await inTurns(
    { rounds: 7, warmUps: 3 },
    {
      redeploy: saving(war, 'WEB-INF/classes/word.txt', ours.port, '/spring/api/word'),
      jsp: saving(war, 'page.jsp', ours.port, '/spring/page.jsp'),
      file: saving(war, 'style.css', ours.port, '/spring/style.css'),
    },
  );
  const beside = ['a full redeploy', times.redeploy, 0.2] as const;
  return [
    compareTimes('Spring WAR, save of a JSP to the new answer', times.jsp, ...beside),
    compareTimes('The same, of a static file', times.file, ...beside),
  ];
}

export const watch: Benchmark = async (bench) => [
  ...(await saveInExpress(bench)),
  ...(await saveInSpringWar(bench)),
];
