import react from '@vitejs/plugin-react';
import { chmod, cp } from 'node:fs/promises';
import path from 'node:path';
import { defineConfig, type EnvironmentOptions, type Plugin } from 'vite';

const root = import.meta.dirname;
/** Each program carries the notices of the packages that are built into it. */
const LICENCES = { fileName: 'licenses.md' };

/** CommonJS with its dependencies inlined: it loads on every supported Node and Electron, and loads fast. */
function nodeProgram(folder: string, entries: Record<string, string>): EnvironmentOptions {
  return {
    consumer: 'server',
    resolve: { noExternal: true, external: ['electron'] },
    build: {
      outDir: path.join(root, 'dist', folder),
      emptyOutDir: true,
      target: 'node20',
      license: LICENCES,
      rolldownOptions: {
        input: Object.fromEntries(
          Object.entries(entries).map(([name, source]) => [name, path.join(root, source)]),
        ),
        output: {
          format: 'cjs',
          entryFileNames: '[name].cjs',
          chunkFileNames: '[name]-[hash].cjs',
          // Names and lines stay, for stack traces. V8 holds a source of pure ASCII in half the memory.
          comments: false,
          minify: { compress: false, mangle: false, codegen: { removeWhitespace: false, asciiOnly: true } },
        },
      },
    },
  };
}

/** npm makes a package's command executable once, when it links it, and a rebuild would undo that. */
const executableCommand: Plugin = {
  name: 'executable-command',
  applyToEnvironment: ({ name }) => name === 'cli',
  writeBundle: () => chmod(path.join(root, 'dist/cli/dm-studio.cjs'), 0o755),
};

/** The bundle API is types alone, so its source is its declaration. As `.d.cts` both kinds of module can import it. */
const publishedTypes: Plugin = {
  name: 'published-types',
  applyToEnvironment: ({ name }) => name === 'region',
  writeBundle: () =>
    cp(path.join(root, 'server-core/api/bundle.ts'), path.join(root, 'dist/types/bundle.d.cts')),
};

export default defineConfig({
  root: path.join(root, 'renderer'),
  // The same files are served to the window and under /admin.
  base: './',
  logLevel: 'warn',
  plugins: [react(), executableCommand, publishedTypes],
  builder: {},
  environments: {
    client: {
      build: {
        outDir: path.join(root, 'dist/renderer'),
        emptyOutDir: true,
        target: 'chrome130',
        license: LICENCES,
        // The page is read from disk or over loopback, so only the big libraries of single views are split off.
        chunkSizeWarningLimit: 1000,
        // React's libraries open with directives for its server and its compiler, and this page uses neither.
        rolldownOptions: { checks: { moduleLevelDirective: false } },
      },
    },
    main: nodeProgram('electron', { main: 'electron/main.ts' }),
    // Built apart from main because a sandboxed preload can't load shared chunks.
    preload: nodeProgram('preload', { preload: 'electron/preload.ts' }),
    cli: nodeProgram('cli', { 'dm-studio': 'server-core/cli/main.ts', launch: 'electron/launch.ts' }),
    region: nodeProgram('region', {
      agent: 'server-core/regions/node/agent/agent.ts',
      'bundle-host': 'server-core/regions/node/host/main.ts',
      'import-hooks': 'server-core/regions/node/host/import-hooks.ts',
      'tool-wrapper': 'server-core/regions/node/agent/tool-wrapper.ts',
      'shell-host': 'server-core/regions/node/agent/shell-host.ts',
      spare: 'server-core/regions/node/agent/spare.ts',
      watchdog: 'server-core/regions/node/agent/watchdog.ts',
    }),
  },
});
