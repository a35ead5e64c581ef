import { useCodeCache } from '../server-core/support/code-cache';

// Electron's fs takes any *.asar for a folder, which breaks copying and deleting an artifact that holds one.
process.noAsar = true;

useCodeCache(__dirname);
void import('./desktop').then(({ openDesktop }) => openDesktop(process.argv.slice(1)));
