import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { hashPassword } from '../../server-core/realm/passwords';
import { constraint, echoApp } from '../support/apps';
import { bundleFiles } from '../support/bundles';
import { writeFiles } from '../support/files';
import { containerConfig } from '../support/home';
import { webXml } from '../support/java';
import { cliScript } from '../support/programs';
import { folderNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

const BASIC =
  '<login-config><auth-method>BASIC</auth-method><realm-name>Tea "room"</realm-name></login-config>';
const as = (login?: string, method = 'GET') => ({
  method,
  headers: login ? { authorization: `Basic ${btoa(login)}` } : {},
});
const users = (...entries: string[]) => ({
  'config/servlet/tomcat-users.xml': `<tomcat-users>${entries.join('')}</tomcat-users>`,
});
const defaults = (content: string) => ({ 'config/servlet/web.xml': webXml(content)['WEB-INF/web.xml']! });

test('welcome files, MIME types and error pages come from its web.xml, else from the default one', async () => {
  const mapping = (extension: string, type: string) =>
    `<mime-mapping><extension>${extension}</extension><mime-type>${type}</mime-type></mime-mapping>`;
  const server = await startServer(
    defaults(`<welcome-file-list><welcome-file>home.tea</welcome-file></welcome-file-list>${mapping('tea', 'text/x-tea')}${mapping('pot', 'a/b')}
      <error-page><location>/other.txt</location></error-page>`),
  );
  const own = webXml(
    `${mapping('POT', 'image/x-pot')}<error-page><error-code>404</error-code><location>/WEB-INF/lost.html</location></error-page>`,
  );
  await server.deploy(
    folderNamed('a.war', {
      ...own,
      'home.tea': 'home',
      'a.pot': '',
      'WEB-INF/lost.html': 'lost',
      'other.txt': 'other',
    }),
  );
  const answers = [
    await server.ask('/a/'),
    await server.ask('/a/a.pot'),
    await server.ask('/a/WEB-INF/web.xml'),
    await server.ask('/a/', { method: 'POST' }),
  ];
  expect(answers.map(({ status, headers, text }) => `${status} ${headers['content-type']} ${text}`)).toEqual([
    '200 text/x-tea home',
    '200 image/x-pot ',
    '404 text/html; charset=utf-8 lost',
    '405 text/plain; charset=utf-8 other',
  ]);
  expect(server.state().regions).toEqual([]);
});

test.for(['on its own', 'as a bundle'])(
  "constraints are enforced by the specification's rules, for a WAR %s",
  async (kind) => {
    const hashed = execFileSync(process.execPath, [cliScript, 'hash-password'], {
      input: 'assam\n',
      encoding: 'utf8',
    }).trim();
    const server = await startServer({
      ...containerConfig({ connectors: [{ port: 0 }, { port: 0, scheme: 'https' }] }),
      ...defaults(constraint('*.key')),
      ...users(
        '<group groupname="cooks" roles="staff"/>',
        `<user username="ann" password="${hashed}" groups="cooks"/>`,
        '<user username="bob" password="b" roles="guest"/>',
      ),
    });
    const open = (pattern: string, more = '') =>
      `<security-constraint><web-resource-collection><url-pattern>${pattern}</url-pattern></web-resource-collection>${more}</security-constraint>`;
    const rules = [
      constraint('/staff/*', 'staff'),
      open('/staff/open/*'),
      constraint('/members/index.html', '**'),
      constraint('/declared/*', '*') + '<security-role><role-name>guest</role-name></security-role>',
      constraint('/read/*', undefined, '<http-method-omission>GET</http-method-omission>'),
      open(
        '/safe/*',
        '<user-data-constraint><transport-guarantee>CONFIDENTIAL</transport-guarantee></user-data-constraint>',
      ),
    ];
    const files = Object.fromEntries(
      [
        'a.key',
        ...['staff', 'staff/open', 'members', 'declared', 'read', 'safe'].map((name) => `${name}/index.html`),
      ].map((name) => [name, '']),
    );
    const manifest = kind === 'on its own' ? {} : bundleFiles('a', { 'Import-Package': 'javax.xml' });
    await server.deploy(folderNamed('a.war', { ...files, ...manifest, ...webXml(rules.join('') + BASIC) }));
    for (const [target, ...expected] of [
      ['staff/', 401, 200, 403],
      ['staff/absent', 401, 404, 403],
      ['staff/open/', 200, 200, 200],
      ['members/', 401, 200, 200],
      ['declared/', 401, 403, 200],
      ['read/', 200, 200, 200],
      ['a.key', 403, 403, 403],
    ] as const) {
      const answers = await Promise.all(
        [undefined, 'ann:assam', 'bob:b'].map((login) => server.ask(`/a/${target}`, as(login))),
      );
      expect(
        answers.map(({ status }) => status),
        target,
      ).toEqual(expected);
    }
    expect((await server.ask('/a/read/', as('ann:assam', 'HEAD'))).status).toBe(403);
    expect((await server.ask('/a/staff/', as(`ann:${hashed}`))).headers['www-authenticate']).toBe(
      'Basic realm="Tea _room_", charset="UTF-8"',
    );
    expect((await server.ask('/a/safe/?q')).headers.location).toBe(
      `https://127.0.0.1:${server.port(1)}/a/safe/?q`,
    );
    writeFiles(
      server.home,
      users(`<user username="ann" password="${await hashPassword('other')}" roles="staff"/>`),
    );
    expect([
      (await server.ask('/a/staff/', as('ann:assam'))).status,
      (await server.ask('/a/staff/', as('ann:other'))).status,
    ]).toEqual([401, 200]);
  },
);

test.for([
  [constraint('staff/*', 'a'), 'is not a url-pattern'],
  [constraint('/staff/*.html', 'a'), 'is not a url-pattern'],
  [constraint('/*', 'a').replaceAll('auth-constraint', 'auth-contraint'), '<auth-contraint> has no place'],
  [
    constraint('/*', 'a').replaceAll('security-constraint', 'security-constraints'),
    'is not a <security-constraint>',
  ],
  [
    '<error-page><error-code>4xx</error-code><location>/a</location></error-page>',
    "'4xx' is not an error-code",
  ],
  ['<security-constraint/>', 'has no <web-resource-collection>'],
])('what cannot be enforced refuses the deployment: %s', async ([xml, words]) => {
  const server = await startServer();
  expect((await server.refuse(folderNamed('a.war', webXml(xml!)))).text).toContain(words);
});

test('no trick in a path reaches WEB-INF, a protected file or another application', async () => {
  const server = await startServer();
  const war = folderNamed('a.war', {
    'index.html': '',
    'WEB-INF/secret.txt': 'SECRET',
    'staff/secret.txt': 'SECRET',
    ...webXml(constraint('/staff/*', 'staff') + BASIC),
  });
  await server.deploy(war);
  await server.deploy(folderNamed('other', { 'index.html': 'SECRET', 'secret.txt': 'SECRET' }));
  await server.deploy(folderNamed('echo', echoApp('echo')));
  const ups = ['..', '%2e%2e', '.%2E', '%252e%252e', '..;', '%c0%ae%c0%ae', '..%00'];
  const slashes = ['/', '//', '\\', '%2f', '%5c', '%252f', '/./', ';/'];
  const names = [
    'WEB-INF',
    'web-inf',
    '%57EB-INF',
    'WEB-INF.',
    'WEB-INF%20',
    'WEB-INF;x',
    'staff',
    'STAFF',
    '%73taff',
    'staff;x',
  ];
  const targets = slashes.flatMap((slash) => [
    ...names.flatMap((name) => [`/a/${name}${slash}secret.txt`, `/a${slash}${name}/secret.txt`]),
    ...ups.flatMap((up) => [
      `/a/x/${up}${slash}WEB-INF/secret.txt`,
      `/a/${up}${slash}other/secret.txt`,
      `/echo/${up}${slash}other/`,
    ]),
  ]);
  const leaks = [];
  for (const target of targets) if ((await server.ask(target)).text.includes('SECRET')) leaks.push(target);
  expect([leaks, await server.text('/other/secret.txt')]).toEqual([[], 'SECRET']);
});

test('after five wrong passwords the log says so, and the right one still works', async () => {
  const server = await startServer();
  await Promise.all([1, 2, 3, 4, 5].map((guess) => server.ask('/admin/', as(`admin:${guess}`))));
  expect(server.logged('SPSC3005W')).toMatchObject([
    { text: expect.stringContaining("'admin' from 127.0.0.1") },
  ]);
  const order: string[] = [];
  await Promise.all(
    ['admin:springsource', 'other:x'].map(async (login) =>
      order.push(`${(await server.ask('/admin/', as(login))).status}`),
    ),
  );
  expect(order).toEqual(['401', '200']);
});
