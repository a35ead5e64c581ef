// Takes the place of Electron's default app, so that `electron [switches] <folder>` runs that folder.
const { app } = require('electron');
const path = require('node:path');

const args = process.argv.slice(1);
while (args[0]?.startsWith('-')) {
  // Playwright preloads its own script this way.
  if (['-r', '--require'].includes(args.shift())) require(path.resolve(args.shift()));
}

const folder = path.resolve(args[0]);
const manifest = require(path.join(folder, 'package.json'));
process.defaultApp = true;
app.setName(manifest.productName);
app.setVersion(manifest.version);
app.setAppPath(folder);
require(path.join(folder, manifest.main));
