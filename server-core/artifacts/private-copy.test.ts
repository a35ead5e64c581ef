import {
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readlinkSync,
  realpathSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { removeTree } from '../support/files';
import { fingerprintFolder } from './fingerprint';
import { takePrivateCopy } from './private-copy';
import { stampOf } from './stamp';

const limits = { archiveBytes: 1e6, unpackedBytes: 1e6, entries: 100, descriptorBytes: 1e6, archiveDepth: 1 };

/** An app whose one file is `marker`, with `link` leading to `outside/<link>`. A name that ends in `/` is a folder. */
function linkedApp(marker: string, link: string, outsideFiles: readonly string[]) {
  const top = realpathSync(mkdtempSync(path.join(os.tmpdir(), 'dm-links-')));
  onTestFinished(() => removeTree(top));
  const write = (name: string) => {
    const file = path.join(top, name);
    mkdirSync(name.endsWith('/') ? file : path.dirname(file), { recursive: true });
    if (!name.endsWith('/')) writeFileSync(file, '');
  };
  [`app/${marker}`, `app/${path.dirname(link)}/`, ...outsideFiles.map((name) => `outside/${name}`)].forEach(
    write,
  );
  const [app, target] = [path.join(top, 'app'), path.join(top, 'outside', link)];
  symlinkSync(path.relative(path.dirname(path.join(app, link)), target), path.join(app, link));
  const workDirectory = path.join(top, 'work');
  let copies = 0;
  const copy = async (from: string) => {
    const content = path.join(workDirectory, String(++copies));
    const context = { location: app, limits, signal: new AbortController().signal };
    await takePrivateCopy({ path: from }, { content, workDirectory, archive: `${content}.zip` }, context);
    return content;
  };
  return { app, target, write, copy };
}

describe.skipIf(process.platform === 'win32')('a link out of a folder', () => {
  test.for<[string, string, string[]]>([
    ['package.json', 'things', ['things/']],
    ['package.json', 'public/pictures', ['public/pictures/2024/a.png']],
    ['package.json', 'uploads', ['uploads/sent-by-a-user.js']],
    ['package.json', 'app.sqlite', ['app.sqlite']],
    ['package.json', 'not-yet.db', []],
    ['WEB-INF/web.xml', 'WEB-INF/pages', ['WEB-INF/pages/Main.txt']],
  ])('with %s stays a link at %s', async ([marker, link, files]) => {
    const { app, target, copy } = linkedApp(marker, link, files);
    expect(readlinkSync(path.join(await copy(app), link))).toBe(target);
  });

  test.for<[string, string[]]>([
    ['shared', ['shared/deep/words.ts']],
    ['data', ['data/index.js']],
    ['node_modules/fonts', ['node_modules/fonts/a.woff']],
    ['config.js', ['config.js']],
    ['.env', ['.env']],
    ['package-lock.json', ['package-lock.json']],
  ])('of a Node app is copied at %s', async ([link, files]) => {
    const { app, copy } = linkedApp('package.json', link, files);
    expect(lstatSync(path.join(await copy(app), link)).isSymbolicLink()).toBe(false);
  });

  test.for([
    ['index.html', 'data'],
    ['WEB-INF/web.xml', 'WEB-INF/classes'],
  ] as const)('with %s is refused at %s', async ([marker, link]) => {
    const { app, copy } = linkedApp(marker, link, [`${link}/`]);
    await expect(copy(app)).rejects.toThrow('SPDE3001E');
  });

  test('hides writes from watching and pickup, and outlives another copy whatever was written', async () => {
    const { app, target, write, copy } = linkedApp('package.json', 'things', ['things/']);
    const first = await copy(app);
    const stamps = () => Promise.all([stampOf(app), fingerprintFolder(app, [])]);
    const before = await stamps();
    write('outside/things/index.js');
    expect(await stamps()).toEqual(before);
    expect(readlinkSync(path.join(await copy(first), 'things'))).toBe(target);
    await removeTree(first);
    expect(existsSync(path.join(target, 'index.js'))).toBe(true);
  });
});
