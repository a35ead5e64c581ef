/** Requests a second for a static file and for a small JSP. All but the bare Node server keep an access log. */
import path from 'node:path';
import { writeFiles } from '../support/files';
import { freePort } from '../support/http';
import { compareRates, rateAt, startNginx } from './support/load';
import { first200, inTurns } from './support/measuring';
import { startForBench, startOurs } from './support/ours';
import { installTomcat, TOMCAT } from './support/peers';
import { eitherTarget, type Benchmark } from './support/results';

const PAGE = 'tea '.repeat(2048);
const SITE = { 'index.html': 'tea', 'page.html': PAGE };
const JSP_APP = {
  'WEB-INF/web.xml': '<web-app/>',
  'order.jsp': '<%@ page session="false" %><p>Order <%= request.getParameter("id") %>: tea, pot</p>',
};
const ORDER = '/shop/order.jsp?id=17';

const BARE_NODE = `const page = require('node:fs').readFileSync(process.argv[1]);
  require('node:http')
    .createServer((request, response) =>
      response.writeHead(200, { 'content-type': 'text/html', 'content-length': page.length }).end(page))
    .listen(Number(process.argv[2]), '127.0.0.1');`;

export const serving: Benchmark = async (bench) => {
  const [ours, tomcat, barePort] = [await startOurs(bench), await installTomcat(bench), await freePort()];
  const site = writeFiles(path.join(tomcat.webapps, 'site'), SITE);
  const shop = writeFiles(path.join(tomcat.webapps, 'shop'), JSP_APP);
  await Promise.all([tomcat.start(), ours.deploy(site), ours.deploy(shop)]);
  startForBench(bench, process.execPath, ['-e', BARE_NODE, path.join(site, 'page.html'), String(barePort)]);
  const nginxPort = await startNginx(bench, tomcat.port, site);
  await Promise.all([first200(barePort, '/'), first200(nginxPort, ORDER), first200(ours.port, ORDER)]);

  // A JVM on two cores needs many seconds of load before its compilers rest, and ours gets fewer requests in each.
  await inTurns({ rounds: 0, warmUps: 15 }, { ours: rateAt(ours.port, ORDER) });
  const pages = await inTurns(
    { rounds: 9, warmUps: 8 },
    {
      tomcat: rateAt(tomcat.port, ORDER),
      nginx: rateAt(nginxPort, ORDER),
      ours: rateAt(ours.port, ORDER),
    },
  );
  const files = await inTurns(
    { rounds: 9, warmUps: 3 },
    {
      tomcat: rateAt(tomcat.port, '/site/page.html'),
      nginx: rateAt(nginxPort, '/files/page.html'),
      bare: rateAt(barePort, '/'),
      ours: rateAt(ours.port, '/site/page.html'),
    },
  );
  const [file, page] = ['Static file of 8 KB', 'Small JSP'];
  return [
    ...eitherTarget([
      { ...compareRates(file, files.ours, TOMCAT.name, files.tomcat), atLeast: 0.8 },
      { ...compareRates(file, files.ours, 'bare Node, from memory', files.bare), atLeast: 0.9 },
    ]),
    compareRates(file, files.ours, 'nginx', files.nginx),
    { ...compareRates(page, pages.ours, 'nginx before Tomcat', pages.nginx), atLeast: 0.9 },
    compareRates(page, pages.ours, TOMCAT.name, pages.tomcat),
  ];
};
