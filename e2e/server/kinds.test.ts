import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { pack } from '../../server-core/authoring/pack';
import { dryRun } from '../../server-core/dry-run/dry-run';
import { DEFAULT_LIMITS } from '../../server-core/kernel/offline';
import { kindList } from '../../server-core/kinds';
import { relativeRoot } from '../../server-core/kinds/artifact-files';
import { RepositorySnapshot } from '../../server-core/repository/snapshot';
import { answering } from '../support/apps';
import { activating } from '../support/bundles';
import { writeFiles } from '../support/files';
import { journalIn } from '../support/home';
import { fileNamed, folderNamed, zipNamed } from '../support/scratch';
import { startServer, startServerIn } from '../support/test-server';

/** A kind that the product lacks: a folder with a notes.txt, which becomes the site's page. */
const notesKind = {
  labels: { notes: 'Notes' },
  marker: { file: 'notes.txt' },
  detect: async ({ contents }) => (await contents?.has('notes.txt')) ?? false,
  describe: async ({ place }) => ({
    type: 'notes',
    name: 'notes',
    version: '1',
    contextPath: '/notes',
    root: place.path,
  }),
  async prepare({ root }, { revision }) {
    writeFileSync(path.join(root, 'index.html'), `<pre>${readFileSync(path.join(root, 'notes.txt'))}</pre>`);
    return { runtime: 'static', root: relativeRoot(root, revision), index: 'index.html' };
  },
};

/** Adds the kind's line to the list, ahead of the others. */
function addNotesKind() {
  kindList.unshift(notesKind);
  onTestFinished(() => void kindList.shift());
}

const readJournal = (home) => JSON.parse(readFileSync(journalIn(home), 'utf8'));

function editJournal(home, edit) {
  const journal = readJournal(home);
  edit(journal);
  writeFileSync(journalIn(home), JSON.stringify(journal));
}

test('a line in the list makes a kind known to deploy, check, the dry run and pack', async () => {
  const folder = folderNamed('diary', { 'notes.txt': 'buy tea' });
  const limits = DEFAULT_LIMITS;
  const failuresOf = async (location) =>
    (
      await dryRun([location], {
        snapshot: new RepositorySnapshot(),
        limits,
        signal: new AbortController().signal,
      })
    ).failures;
  expect(await failuresOf(folder)).toMatchObject([{ code: 'SPDE3000E' }]);

  addNotesKind();
  const { archive } = await pack(folder, { limits });
  expect(path.basename(archive)).toBe('diary.zip');
  expect([await failuresOf(folder), await failuresOf(archive)]).toEqual([[], []]);

  const server = await startServer();
  expect(server.server.info.typeLabels).toMatchObject({ notes: 'Notes', node: 'Node app' });
  expect((await server.act('check', { paths: [archive] })).deployed).toEqual([
    { name: 'notes', version: '1', type: 'notes' },
  ]);
  expect(await server.deploy(archive)).toMatchObject({ type: 'notes', state: 'ACTIVE' });
  expect(await server.text('/notes/')).toBe('<pre>buy tea</pre>');
  expect((await server.refuse(folderNamed('empty', { 'a.txt': '' }))).reason).toContain('no notes.txt, ');

  await server.server.stop();
  expect(await (await startServerIn(server.home)).text('/notes/')).toBe('<pre>buy tea</pre>');
});

test.for([4, 3])('a later kind does not change how a revision of journal format %i runs', async (format) => {
  const first = await startServer();
  await first.deploy(folderNamed('shop', { ...answering('shop', 'from the app'), 'notes.txt': 'to do' }));
  await first.server.stop();
  editJournal(first.home, (journal) => {
    journal.format = format;
    if (format === 3) for (const key of ['id', 'launch', 'naming']) delete journal.applications[0][key];
  });

  addNotesKind();
  const second = await startServerIn(first.home);
  expect(await second.text('/shop/')).toBe('from the app');
  await second.act('restartApplication', { name: 'shop' });
  expect(await second.text('/shop/')).toBe('from the app');
  expect(readJournal(first.home)).toMatchObject({
    format: 4,
    applications: [{ naming: 'npm', launch: { runtime: 'node', root: '.', servesHttp: true } }],
  });
});

test.for([
  [{ runtime: 'wasm' }, 'no such runtime'],
  [{ runtime: 'static', root: '../..', index: 'index.html' }, 'inside the revision'],
])('the launch spec %j fails its own application, and no other', async ([launch, reason]) => {
  const first = await startServer();
  const folder = folderNamed('odd', { 'index.html': 'odd' });
  await first.deploy(folder);
  await first.deploy(folderNamed('even', { 'index.html': 'even' }));
  await first.server.stop();
  editJournal(first.home, (journal) => (journal.applications[0].launch = launch));

  const second = await startServerIn(first.home);
  expect(await second.info('odd')).toMatchObject({
    state: 'FAILED',
    problem: { code: 'SPDE3053E', reason: expect.stringContaining(reason) },
  });
  expect(await second.text('/even/')).toBe('even');
  await second.deploy(folder);
  expect(await second.text('/odd/')).toBe('odd');
});

test('an older revision whose files are away at the upgrade runs once they are back', async () => {
  const first = await startServer();
  await first.deploy(await zipNamed('manual.zip', { 'manual-1.0/index.html': 'manual' }));
  await first.server.stop();
  editJournal(first.home, (journal) => {
    journal.format = 3;
    for (const key of ['id', 'launch']) delete journal.applications[0][key];
  });
  const content = path.join(first.home, 'work/deployer/revisions', first.revisions()[0], 'content');
  renameSync(content, `${content}.away`);

  const second = await startServerIn(first.home);
  expect(await second.info('manual')).toMatchObject({ state: 'FAILED', problem: { code: 'SPDE0045E' } });
  renameSync(`${content}.away`, content);
  await second.act('startApplication', { name: 'manual' });
  expect(await second.text('/manual/')).toBe('manual');
});

test('an id outlasts a new name, version and kind, a rollback and a restart, but not an undeploy', async () => {
  const first = await startServer();
  const folder = folderNamed('draft', { 'index.html': 'draft' });
  const { id } = await first.deploy(folder);
  const other = await first.deploy(folderNamed('other', { 'index.html': 'other' }));
  expect(other.id).not.toBe(id);

  rmSync(path.join(folder, 'index.html'));
  writeFiles(folder, answering('shop', 'shop', { version: '2.0.0' }));
  expect(await first.deploy(folder)).toMatchObject({ id, name: 'shop', type: 'node' });
  expect(await first.act('rollback', { name: 'shop' })).toMatchObject({ id, name: 'draft', type: 'site' });
  await first.server.stop();

  const second = await startServerIn(first.home);
  expect((await second.info('draft')).id).toBe(id);
  await second.undeploy('draft');
  expect((await second.deploy(folder)).id).not.toBe(id);
});

test('each application says what can be done with it', async () => {
  const server = await startServer();
  const capabilitiesOf = async (artifact) => {
    const { capabilities } = await server.deploy(artifact);
    return Object.keys(capabilities).filter((name) => capabilities[name]);
  };
  expect(await capabilitiesOf(folderNamed('site', { 'index.html': '' }))).toEqual(['canRefreshModules']);
  expect(await capabilitiesOf(fileNamed('db.properties', 'a=1'))).toEqual(['canRefreshModules']);
  expect(await capabilitiesOf(folderNamed('app', answering('app', '')))).toEqual([
    'takesSettings',
    'takesStartCommand',
    'canRefreshModules',
  ]);
  expect(await capabilitiesOf(folderNamed('lib', activating('lib', '')))).toEqual([
    'takesSettings',
    'hasWiring',
    'canRefreshModules',
  ]);
});
