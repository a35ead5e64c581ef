import { afterEach, expect, test, vi } from 'vitest';
import { ENCRYPTED } from '../../e2e/support/maven';
import { folderNamed } from '../../e2e/support/scratch';
import { readMavenSettings } from './settings';

afterEach(() => vi.unstubAllEnvs());

async function centralWith(settings: string, security?: string) {
  const home = folderNamed('user', {
    '.m2/settings.xml': `<settings>${settings}</settings>`,
    ...(security && { '.m2/settings-security.xml': `<settingsSecurity>${security}</settingsSecurity>` }),
  });
  for (const name of ['HOME', 'USERPROFILE']) vi.stubEnv(name, home);
  return (await readMavenSettings()).central;
}

const server = (password: string) =>
  `<servers><server><id>central</id><username>ann</username><password>${password}</password></server></servers>`;
const proxies = (...each: string[]) =>
  `<proxies>${each.map((proxy) => `<proxy>${proxy}</proxy>`).join('')}</proxies>`;

test('a password that Maven has encrypted is decrypted, with or without a note beside it', async () => {
  for (const password of [ENCRYPTED.password, `reset in May ${ENCRYPTED.password}`])
    expect((await centralWith(server(password), `<master>${ENCRYPTED.master}</master>`)).login).toEqual({
      user: 'ann',
      password: ENCRYPTED.clear,
    });
});

test('a password that does not decrypt is kept as it is, with the reason for a refusal', async () => {
  for (const security of [undefined, '<master>{AAAA}</master>', '<master>'])
    expect((await centralWith(server(ENCRYPTED.password), security)).login).toMatchObject({
      password: ENCRYPTED.password,
      fault: expect.stringContaining('does not decrypt'),
    });
});

test.for([
  ['one for HTTP also serves HTTPS', ['<host>a</host>'], 'a:8080'],
  [
    'one for HTTPS comes first',
    ['<host>a</host>', '<protocol>https</protocol><host>b</host><port>1</port>'],
    'b:1',
  ],
  ['one that is not active is passed over', ['<active>false</active><host>a</host>'], undefined],
  ['a host can be exempt', ['<host>a</host><nonProxyHosts>x|*.apache.org</nonProxyHosts>'], undefined],
  [
    'a dot in an exemption is a dot',
    ['<host>a</host><nonProxyHosts>repo.maven.apach..org</nonProxyHosts>'],
    'a:8080',
  ],
] as const)('of the proxies, %s', async ([, listed, address]) => {
  expect((await centralWith(proxies(...listed))).proxy?.address).toBe(address);
});

test("an active profile can redefine central, and a server's headers are sent to it", async () => {
  const profile = `<profiles><profile><id>ours</id><repositories><repository><id>central</id><url>https://ours.example/m</url></repository></repositories></profile></profiles>`;
  const headers = `<servers><server><id>central</id><configuration><httpHeaders><property><name>Token</name><value>t</value></property></httpHeaders></configuration></server></servers>`;
  expect((await centralWith(profile)).url).not.toContain('ours');
  expect(
    await centralWith(
      `${profile}${headers}<activeProfiles><activeProfile>ours</activeProfile></activeProfiles>`,
    ),
  ).toMatchObject({
    url: 'https://ours.example/m/',
    headers: { Token: 't' },
  });
});
