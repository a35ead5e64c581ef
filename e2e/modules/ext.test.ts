import { describe, expect, test } from 'vitest';
import { bundleFiles, planText } from '../support/bundles';
import { type Files } from '../support/files';
import { makeHome } from '../support/home';
import { runCli } from '../support/programs';
import { fileNamed, folderNamed, scratch } from '../support/scratch';
import { springBundle } from '../support/spring';
import { startServer } from '../support/test-server';

const java = (name: string, headers: Record<string, string>, files: Files = {}) =>
  folderNamed(name, bundleFiles(name, headers, { 'A.class': '', ...files }));

/** The names of each artifact's providers, or its first problem. */
async function providersOf(artifacts: string[], homeFiles: Files = {}, ...options: string[]) {
  const home = makeHome(scratch(), homeFiles);
  const { stdout } = await runCli(['resolve', '--json', '--each', '--home', home, ...options, ...artifacts]);
  return stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
    .map(
      ({ wires, problems }) =>
        problems[0]?.kind ?? [...new Set(wires.map(({ provider }) => provider.split('@')[0]))],
    );
}

describe('the ext repository', () => {
  test('is listed, searched and described from the first start, for a caller that asks for it', async () => {
    const server = await startServer();
    const items = await server.act('listRepository', { withExt: true });
    const library = items.find(
      ({ name, version }) => name === 'org.springframework.spring' && version === '2.5.6.A',
    )!;
    expect(library).toMatchObject({
      repository: 'ext',
      isBuiltIn: true,
      note: expect.stringMatching(/3\.2.*stands in.*end of life/),
    });
    expect(await server.act('listRepository', {})).toEqual([]);
    for (const { path } of items) {
      const { needs, isRemovable } = await server.act('describeRepositoryItem', { path });
      expect([path, needs.filter(({ provider }) => !provider), isRemovable]).toEqual([path, [], false]);
    }
    await expect(server.act('describeRepositoryItem', { path: 'usr/a.jar' })).rejects.toThrow(
      /SPCN3001E.*Expected an absolute path/s,
    );
    const hits = await server.act('searchRepository', {
      by: 'package',
      text: 'javax.mail.internet',
      withExt: true,
    });
    expect(hits).toEqual([{ path: 'ext:com.springsource.javax.mail/1.5.6', match: 'javax.mail.internet' }]);
  });

  test('resolves in a dry run, under the names and versions that applications ask for', async () => {
    const spring = expect.arrayContaining(['org.springframework.core']);
    const ranges = ['[2.5,3)', '[2.5.6.A,2.5.6.A]', '[2.9.9,3.0.1]', '[3.0.5,3.1)', '[3.1,4)'];
    expect(
      await providersOf([
        ...ranges.map((range) =>
          java('a', { 'Import-Library': `org.springframework.spring;version="${range}"` }),
        ),
        java('a', { 'Import-Bundle': 'org.springframework.beans;version="[2.5.3,3)"' }),
        java('a', { 'Require-Bundle': 'org.springframework.beans;bundle-version="[3.0,3.1)"' }),
        java('a', { 'Import-Package': 'org.springframework.jdbc.core;version="[2.5.6,2.6)"' }),
        fileNamed(
          'p.plan',
          planText(
            'name="p" version="1" scoped="true" atomic="true"',
            '<artifact type="bundle" name="org.springframework.jdbc"/>',
          ),
        ),
        folderNamed('xml', springBundle('xml', '')),
        java('a', { 'Import-Bundle': 'javax.servlet;version="2.5.0",com.springsource.javax.el' }),
        java('a', { 'Import-Library': 'org.springframework.spring;version=4' }),
      ]),
    ).toEqual([
      ...Array(9).fill(spring),
      expect.arrayContaining(['org.springframework.osgi.extender']),
      ['system.bundle'],
      'missing-library',
    ]);
  });

  test("is no provider for an optional import or a bare '*', comes after the user's own, and is not in --repository", async () => {
    const optional = 'org.springframework.util;resolution:=optional';
    const own = bundleFiles(
      'own',
      { 'Export-Package': 'org.springframework.util;version=1' },
      { 'A.class': '' },
    );
    const inUsr = Object.fromEntries(
      Object.entries(own).map(([name, text]) => [`repository/bundles/usr/own/${name}`, text]),
    );
    const mail = ['com.springsource.javax.mail', 'com.springsource.javax.activation'];
    expect(
      await providersOf([
        java('a', { 'Import-Package': optional, 'DynamicImport-Package': '*' }),
        java('a', { 'Import-Package': `${optional},javax.mail` }),
        java('a', { 'DynamicImport-Package': '*' }, { 'A.class': 'Ljavax/mail/Session;' }),
        java('a', { 'DynamicImport-Package': 'javax.mail.*' }),
        java('a', { 'DynamicImport-Package': '*' }, { 'javax/mail/Session.class': 'Ljavax/mail/Session;' }),
      ]),
    ).toEqual([[], mail, mail, mail, []]);
    const importer = java('a', { 'Import-Package': 'org.springframework.util,javax.inject' });
    expect(await providersOf([importer], inUsr)).toEqual([
      expect.toSatisfy((names) => names.sort().join() === 'com.springsource.javax.inject,own'),
    ]);
    expect(
      await providersOf(
        [importer, folderNamed('xml', springBundle('xml', ''))],
        {},
        '--repository',
        scratch(),
      ),
    ).toEqual(['missing-package', []]);
  });
});
