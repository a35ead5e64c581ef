import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { bundleFiles, exporting, serving } from '../support/bundles';
import { zipOf } from '../support/files';
import { expect, test } from './support/studio';

/** A row that is not of the server's own `ext`. */
const OWN = /^(?!.* · ext)./;

const lib = {
  ...exporting('acme.lib@1.2.0', 'com.acme.tax', "module.exports = 'taxed';"),
  'rates/Vat.properties': '',
};

test('takes a drop, shows who needs what, deploys from here and removes', async ({ launch, scratch }) => {
  const studio = await launch();
  const { page } = studio;
  const group = (name: string) => page.getByRole('group', { name });
  await studio.show('Repository');
  await studio.drop(
    await scratch.zip(
      'app.jar',
      serving('app', "require('com.acme.tax')", { 'Import-Package': 'com.acme.tax' }),
    ),
  );
  await expect(page.getByRole('alert')).toContainText('It does not resolve');
  await expect(group('Imports')).toContainText('Nothing');

  await studio.drop(await scratch.zip('lib.jar', lib));
  await expect(group('Used by')).toContainText('app 1.0.0In the repository');
  await expect(page.getByText('Available, not deployed')).toBeVisible();
  await studio.option(/^app/).click();
  await expect(group('Imports')).toContainText('acme.lib 1.2.0');
  await expect(group('Headers')).toContainText('Web-ContextPath');
  await studio.click('Deploy');
  await expect(studio.row('app')).toContainText('Active');

  await studio.show('Repository');
  await studio.option('acme.lib').click();
  await expect(group('Used by')).toContainText('app 1.0.0Running');
  await studio.click('Remove…');
  await studio.confirm('Remove');
  await expect(studio.option(OWN)).toHaveText([/^app.*In use$/]);
  expect([
    existsSync(path.join(studio.home, 'repository/bundles/usr/lib.jar')),
    (await studio.ask('/app/')).text,
  ]).toEqual([false, 'taxed']);
});

test('searches by name, package, class and resource, and says why a file was skipped', async ({ launch }) => {
  const usr = 'repository/bundles/usr';
  const studio = await launch({
    homeFiles: {
      [`${usr}/lib.jar`]: await zipOf(lib),
      [`${usr}/java.jar`]: await zipOf(
        bundleFiles('org.kettle', { 'Bundle-Name': 'Tea Maker' }, { 'org/kettle/Boiler.class': '' }),
      ),
      [`${usr}/plain.jar`]: await zipOf({ 'a/B.class': '' }),
      [`${usr}/torn.jar`]: 'PK',
      [`${usr}/left-pad/package.json`]: '{ "name": "left-pad", "version": "1.3.0" }',
      'repository/libraries/usr/all.libd':
        'Library-SymbolicName: all\nLibrary-Version: 1\nImport-Bundle: acme.lib,absent\n',
    },
  });
  const shown = studio.option(/./);
  await studio.show('Repository');
  for (const [by, text, ...expected] of [
    ['By name', 'tea MAKER', /^org\.kettle/],
    ['By package', 'acme.TAX', /^acme\.lib.*com\.acme\.tax$/, /^allcom\.acme\.tax$/],
    ['By class or resource', 'org.kettle.Boiler', /org\/kettle\/Boiler\.class$/],
    ['By class or resource', 'vat.prop', /rates\/Vat\.properties$/],
  ] as const) {
    await studio.select('Search by', by);
    await studio.filter(text);
    await expect(shown).toHaveText(expected);
  }
  await studio.filter('');
  await studio.select('Kind', 'npm packages');
  await expect(shown).toHaveText([/^left-pad1\.3\.0/]);
  await studio.select('Kind', 'Skipped files (2)');
  await expect(shown).toHaveText([/^plain\.jarIt has no Bundle-SymbolicName/, /^torn\.jar/]);
  await studio.select('Kind', 'All kinds');
  await studio.select('Chain entry', 'libraries-usr');
  await shown.click();
  await expect(studio.page.getByRole('group', { name: 'Members' })).toContainText(
    /acme\.lib 1\.2\.0absentAnyNothing/,
  );
});

test('adds a folder and the local Maven repository to the chain, keeping the comments', async ({
  launch,
  scratch,
}) => {
  const user = scratch.folder('user', {
    '.m2/repository/org/kettle/1/kettle-1.jar': await zipOf(bundleFiles('org.kettle')),
  });
  const studio = await launch({ env: { HOME: user, USERPROFILE: user } });
  await studio.show('Repository');
  await studio.willPick(scratch.folder('team', { 'lib.jar': await zipOf(lib) }));
  await studio.choose('the repository', 'Add a folder to the chain…');
  await expect(studio.option(OWN)).toHaveText([/^acme\.lib1\.2\.0 · team/]);
  await studio.choose('the repository', 'Add the local Maven repository');
  await expect(studio.option(OWN)).toHaveText([/^org\.kettle1\.0\.0 · maven/]);
  await studio.option(OWN).click();
  await expect(studio.page.getByText('Resolves')).toBeVisible();
  await expect(studio.page.getByRole('button', { name: 'Remove…' })).toHaveCount(0);
  expect(readFileSync(path.join(studio.home, 'config/repository.config'), 'utf8')).toMatch(
    /^\/\/ JSON5[^]*"team", "maven"]/,
  );
});

test('lists ext in a new home, and says what its Spring is', async ({ launch }) => {
  const studio = await launch();
  await studio.show('Repository');
  await studio.select('Chain entry', 'ext');
  await studio.filter('spring 2.5.6');
  await studio.option(/^org\.springframework\.spring/).click();
  const details = studio.page.getByRole('region', { name: 'org.springframework.spring 2.5.6.A' });
  await expect(details).toContainText(/stands in for 2\.5.*end of life/);
  await expect(details.getByRole('group', { name: 'Members' })).toContainText(
    'org.springframework.core 3.2.18',
  );
  await expect(details.getByRole('button', { name: /Deploy|Remove/ })).toHaveCount(0);
});
