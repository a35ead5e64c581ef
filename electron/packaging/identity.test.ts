import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { desktopName } from '../../package.json';

test("the deb's desktop entry has the window class that Electron derives from desktopName", () => {
  const entry = readFileSync(path.join(import.meta.dirname, 'debian/desktop.ejs'), 'utf8');
  expect(/^StartupWMClass=(.*)$/m.exec(entry)![1]).toBe(path.basename(desktopName, '.desktop'));
});
