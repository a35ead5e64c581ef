import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import { readdirSync } from 'node:fs';
import { builtinModules } from 'node:module';
import tseslint from 'typescript-eslint';

/** Each folder of server-core, and the earlier folders or files that it may import. */
const coreLayers = {
  api: [],
  osgi: [],
  ext: ['api', 'osgi'],
  resolver: ['api', 'osgi'],
  support: ['api'],
  config: ['api', 'support'],
  serviceability: ['api', 'support'],
  maven: ['api', 'support'],
  realm: ['api', 'support'],
  cluster: ['api', 'support'],
  artifacts: ['api', 'support', 'osgi', 'ext'],
  repository: ['api', 'support', 'osgi', 'ext', 'serviceability', 'artifacts'],
  regions: ['api', 'support', 'osgi', 'maven'],
  'java-tools': ['api', 'support', 'osgi', 'maven', 'artifacts', 'regions/jvm'],
  proposals: [
    'api',
    'support',
    'osgi',
    'resolver',
    'serviceability',
    'maven',
    'artifacts',
    'repository',
    'java-tools',
  ],
  container: ['api', 'support', 'serviceability', 'realm'],
  modules: [
    'api',
    'support',
    'osgi',
    'ext',
    'maven',
    'resolver',
    'serviceability',
    'artifacts',
    'repository',
    'regions',
    'proposals',
  ],
  runtimes: [
    'api',
    'support',
    'osgi',
    'serviceability',
    'artifacts',
    'regions',
    'container',
    'realm',
    'modules',
  ],
  kinds: [
    'api',
    'support',
    'osgi',
    'serviceability',
    'maven',
    'artifacts',
    'repository',
    'regions',
    'proposals',
    'modules',
    'runtimes',
  ],
  // The deployer sees the two interfaces and their registries. It imports no kind, no runtime and no format's reader.
  deployer: [
    'api',
    'support',
    'osgi/version.ts',
    'serviceability',
    'container',
    'artifacts/context-path.ts',
    'artifacts/fingerprint.ts',
    'artifacts/limits.ts',
    'artifacts/private-copy.ts',
    'artifacts/stamp.ts',
    'artifacts/unpack',
    'kinds/kind.ts',
    'kinds/preparer.ts',
    'kinds/registry.ts',
    'runtimes/registry.ts',
    'runtimes/runtime.ts',
  ],
  authoring: ['api', 'support', 'artifacts', 'kinds/index.ts'],
  'dry-run': [
    'api',
    'osgi',
    'resolver',
    'artifacts',
    'repository',
    'proposals',
    'modules',
    'kinds/index.ts',
    'kinds/kind.ts',
  ],
  fetching: [
    'api',
    'support',
    'osgi',
    'artifacts',
    'serviceability',
    'maven',
    'repository',
    'regions/jvm',
    'proposals',
    'dry-run',
  ],
  management: ['api', 'support', 'osgi', 'serviceability', 'realm'],
  farm: ['api', 'support', 'serviceability', 'artifacts', 'authoring', 'cluster', 'modules', 'deployer'],
  monitoring: [
    'api',
    'serviceability',
    'repository',
    'regions',
    'container',
    'modules',
    'deployer',
    'management',
  ],
  'built-in-pages': ['api', 'support', 'serviceability', 'container', 'management'],
  'api-handlers': [
    'api',
    'osgi',
    'support',
    'config',
    'maven',
    'serviceability',
    'artifacts',
    'repository',
    'regions',
    'container',
    'modules',
    'deployer',
    'dry-run',
    'fetching',
    'management',
    'farm',
    'monitoring',
    'built-in-pages',
  ],
  kernel: [
    'api',
    'osgi',
    'support',
    'config',
    'serviceability',
    'repository',
    'regions',
    'proposals',
    'fetching',
    'container',
    'modules',
    'kinds',
    'runtimes',
    'deployer',
    'management',
    'realm',
    'cluster',
    'farm',
    'monitoring',
    'built-in-pages',
    'api-handlers',
  ],
  cli: [
    'api',
    'support',
    'osgi',
    'kinds/index.ts',
    'authoring',
    'dry-run',
    'kernel',
    'management',
    'realm',
    'serviceability',
  ],
};

/** Read from the disk, so that a folder that its table lacks has a zone too, and may import no other. */
const foldersIn = (parent) =>
  readdirSync(new URL(parent, import.meta.url), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name);

/** The files that the deployer imports must not lead it to any one kind or runtime either. */
const seamZone = (parent, files) => ({
  target: files.map((file) => `./server-core/${parent}/${file}`),
  from: ['index.ts', ...foldersIn(`server-core/${parent}`)].map((name) => `./server-core/${parent}/${name}`),
  message: `Only ${parent}/index.ts lists the ${parent}.`,
});

const coreZone = (target, allowed) => ({
  target,
  from: './server-core',
  except: allowed.map((layer) => `./${layer}`),
  message: `From server-core, ${target} may import only: ${allowed.join(', ')}.`,
});

const sharedByViews = ['backend', 'data', 'components', 'actions'];

/** Each folder of the renderer, and the earlier ones that it may import. Only App.tsx imports a view. */
const rendererLayers = {
  styles: [],
  backend: [],
  data: ['backend'],
  components: ['backend', 'data'],
  actions: ['backend', 'data', 'components'],
  graph: ['components'],
  'log-browser': ['backend', 'data', 'components'],
  shell: sharedByViews,
  // The views.
  applications: [...sharedByViews, 'log-browser'],
  codes: sharedByViews,
  dumps: [...sharedByViews, 'graph', 'log-browser'],
  logs: [...sharedByViews, 'log-browser'],
  mbeans: sharedByViews,
  repository: sharedByViews,
  server: sharedByViews,
  wiring: [...sharedByViews, 'graph'],
};

const rendererZone = (folder, allowed) => ({
  target: `./renderer/${folder}`,
  from: './renderer',
  except: allowed.map((layer) => `./${layer}`),
  message: `By rendererLayers in eslint.config.js, ${folder} may import only: ${allowed.join(', ')}.`,
});

const zones = [
  ...foldersIn('server-core').map((folder) =>
    coreZone(`./server-core/${folder}`, [folder, ...(coreLayers[folder] ?? [])]),
  ),
  seamZone('kinds', ['kind.ts', 'preparer.ts', 'registry.ts', 'artifact-files.ts']),
  seamZone('runtimes', ['runtime.ts', 'registry.ts']),
  ...foldersIn('renderer').map((folder) => rendererZone(folder, [folder, ...(rendererLayers[folder] ?? [])])),
  coreZone('./renderer', ['api']),
  coreZone('./electron', ['api', 'support', 'kernel', 'cli']),
  { target: './server-core', from: ['./electron', './renderer', './e2e'] },
  { target: './renderer', from: ['./electron', './e2e'] },
  { target: './electron', from: ['./renderer', './e2e'] },
];

const noElectron = { name: 'electron', message: 'Only electron/ imports Electron.' };
const noRawIpc = {
  name: 'electron',
  importNames: ['ipcMain', 'ipcRenderer'],
  message: 'Add a method to server-core/api/contract.ts; ipc-api.ts and preload.ts carry it.',
};
const noNode = {
  regex: `^(node:|(${builtinModules.join('|')})$)`,
  message: 'This folder also runs in a browser.',
};
const restrictImports = (restrictions) => ({ 'no-restricted-imports': ['error', restrictions] });

/** Selects a variable or a property whose name matches, where it is the `field` of a node. */
const named = (field, name) =>
  `:matches(${['name', 'property.name', 'expression.property.name'].map((path) => `[${field}.${path}=${name}]`).join(', ')})`;
const TYPE_NAME = '/^type$|Type$/';
const ARTIFACT_TYPE = 'Literal[value=/^(bundle|configuration|library|node|npm|par|plan|site|war)$/]';
/** A whole log code, or the start of one. */
const LOG_CODE = 'Literal[value=/^SP[A-Z]{2}(\\d{1,4}[EWI]?)?$/]';

const noTestsOfTypesOrCodes = [
  {
    selector: [
      `BinaryExpression:matches(${named('left', TYPE_NAME)}, ${named('right', TYPE_NAME)}) > ${ARTIFACT_TYPE}`,
      `SwitchStatement${named('discriminant', TYPE_NAME)} > SwitchCase > ${ARTIFACT_TYPE}`,
      `CallExpression${named('arguments.0', TYPE_NAME)} > MemberExpression ArrayExpression > ${ARTIFACT_TYPE}`,
    ].join(', '),
    message: "Don't test an artifact's type. Ask its capabilities: see server-core/api/application.ts.",
  },
  {
    selector: [
      `:matches(BinaryExpression, SwitchCase, ArrayExpression) > ${LOG_CODE}`,
      `CallExpression[callee.property.name=/^(startsWith|includes)$/] > ${LOG_CODE}`,
      'Literal[regex.pattern=/SP\\(?(\\?:)?[A-Z]{2}/]',
      ':matches(NewExpression, CallExpression)[callee.name="RegExp"] > Literal[value=/SP[A-Z]{2}/]',
    ].join(', '),
    message: "Don't test a log code. Use a named check from server-core/api/problem-checks.ts.",
  },
];

const source = ['{server-core,electron,renderer}/**/*.{ts,tsx}'];
const tests = ['**/*.test.ts', '**/test-support/**'];

export default defineConfig(
  globalIgnores(['dist', 'out', 'test-results']),
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  { files: ['**/*.{ts,tsx}'], extends: [tseslint.configs.recommended] },
  {
    files: source,
    ignores: tests,
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.tsx'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts', '.tsx'] },
      'import-x/resolver-next': [createNodeResolver({ extensions: ['.ts', '.tsx', '.js', '.json'] })],
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // `return send(...)` is how a request handler leaves early.
      '@typescript-eslint/no-confusing-void-expression': 'off',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
      'import-x/order': [
        'error',
        { alphabetize: { order: 'asc' }, groups: ['builtin', 'external', 'parent', 'sibling'] },
      ],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { basePath: import.meta.dirname, zones }],
      ...restrictImports({ paths: [noElectron] }),
    },
  },
  {
    files: ['server-core/{api,osgi,resolver}/**/*.ts', 'renderer/**/*.{ts,tsx}'],
    // The bundle API is types alone, and those name Node's.
    ignores: [...tests, 'server-core/api/bundle.ts'],
    rules: restrictImports({ paths: [noElectron], patterns: [noNode] }),
  },
  { files: ['electron/**/*.ts'], rules: restrictImports({ paths: [noRawIpc] }) },
  { files: ['electron/{ipc-api,preload}.ts'], rules: { 'no-restricted-imports': 'off' } },
  { files: ['renderer/**/*.{ts,tsx}'], extends: [reactHooks.configs.flat.recommended] },
  {
    files: ['renderer/**/*.{ts,tsx}'],
    ignores: tests,
    rules: { 'no-restricted-syntax': ['error', ...noTestsOfTypesOrCodes] },
  },
);
