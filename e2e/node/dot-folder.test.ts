import { mkdirSync, realpathSync, renameSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { resolveHome } from '../../server-core/kernel/home/home';
import { requireOwn } from '../support/apps';
import { makeHome } from '../support/home';
import { runCli } from '../support/programs';
import { folderNamed, scratch } from '../support/scratch';
import { startServerIn } from '../support/test-server';
import { project, warningsOf } from './support/projects';

function sendingApp() {
  return folderNamed(
    'app',
    project(
      { dependencies: { express: '^5' } },
      {
        'node_modules/express/package.json': '{"version":"5.0.0"}',
        'node_modules/express/index.js': `module.exports = ${requireOwn('express')}`,
        'page.html': 'the page',
        'server.js': `require('express')().get('/', (request, response) => response.sendFile(__dirname + '/page.html')).listen(3000);`,
      },
    ),
  );
}

/** A home in the default place of a new user, which is not yet the default of this process. */
function homeOfUser() {
  const user = scratch();
  const data = path.join(user, '.local/share');
  const home = path.join(data, 'dm-studio');
  mkdirSync(data, { recursive: true });
  renameSync(makeHome(scratch()), home);
  onTestFinished(() => void vi.unstubAllEnvs());
  return {
    home,
    moved: path.join(user, 'dm-studio-home'),
    becomeUser: () => vi.stubEnv('XDG_DATA_HOME', data),
  };
}

describe.runIf(process.platform === 'linux')('the default home', () => {
  test("moves out of its dot folder, so that Express 5's sendFile works, and its old path still leads to it", async () => {
    const { home, moved, becomeUser } = homeOfUser();
    const before = await startServerIn(home);
    expect(warningsOf(await before.deploy(sendingApp()))).toEqual([
      expect.stringMatching(/^SPDE3186W .*\.local'/),
    ]);
    expect((await before.ask('/app/')).status).toBe(404);

    becomeUser();
    await runCli(['init', '--home', home]);
    expect(realpathSync(home), 'a home that is in use').toBe(home);
    await before.server.stop();

    const server = await startServerIn(resolveHome(undefined));
    expect([await server.text('/app/'), realpathSync(home), server.logged('SPKB3003I').length]).toEqual([
      'the page',
      moved,
      1,
    ]);
    expect(await runCli(['deploy', sendingApp(), '--replace', '--home', home])).toMatchObject({
      status: 0,
      stderr: '',
    });
  });

  test('is found again after a kill in the middle of its move', async () => {
    const { home, moved, becomeUser } = homeOfUser();
    symlinkSync(moved, `${home}.link`);
    renameSync(home, moved);
    becomeUser();
    expect((await startServerIn(home)).pickup()).toBe(path.join(moved, 'pickup'));
  });

  test('leaves alone a folder that has the name already', async () => {
    const { home, moved, becomeUser } = homeOfUser();
    mkdirSync(moved);
    becomeUser();
    await startServerIn(home);
    expect(realpathSync(home)).toBe(`${moved}-2`);
  });
});
