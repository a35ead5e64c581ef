/** Reads how an app starts from the files of Heroku and pm2. */
import path from 'node:path';
import { quote } from 'shell-quote';
import { z } from 'zod';
import type { Toolchain } from '../../regions/node/toolchain';
import { isFile } from '../../support/files';
import { readText } from '../../support/text';

export interface DeclaredStart {
  readonly command: string;
  readonly env?: Readonly<Record<string, string>>;
  /** The file's other processes, which are not started. */
  readonly others?: readonly string[];
}

const ECOSYSTEM_FILES = [
  'ecosystem.config.js',
  'ecosystem.config.cjs',
  'ecosystem.config.mjs',
  'ecosystem.json',
];
export const PROCESS_FILES = ['Procfile', ...ECOSYSTEM_FILES];

/** The file is the app's own code, and so runs in a process of its own. */
const PRINT_CONFIG = `const file = require('path').resolve(process.argv[1]);
(file.endsWith('.json') ? Promise.resolve({ default: require(file) }) : import(require('url').pathToFileURL(file)))
  .then((config) => { console.log('\\n' + JSON.stringify(config.default ?? config)); process.exit(); })`.replaceAll(
  '\n',
  ' ',
);

const words = z.union([z.string(), z.array(z.string()).transform((list) => quote(list))]).default('');
const processSchema = z.object({
  name: z.string().optional(),
  script: z.string(),
  cwd: z.string().default('.'),
  args: words,
  node_args: words,
  interpreter: z.string().optional(),
  env: z.record(z.string(), z.coerce.string()).default({}),
});
const ecosystemSchema = z.union([
  z.object({ apps: z.array(processSchema) }).transform(({ apps }) => apps),
  z.array(processSchema),
  processSchema.transform((only) => [only]),
]);

/** The `web` process, after the `release` one. An app that serves no HTTP gets the first process of any type. */
export async function readProcfile(folder: string, servesHttp: boolean): Promise<DeclaredStart | undefined> {
  const text = await readText(path.join(folder, 'Procfile')).catch(() => '');
  const entries = [...text.matchAll(/^([\w-]+):[ \t]*(\S.*)$/gm)].map(([line, type, command = '']) => ({
    line,
    type,
    command,
  }));
  const release = entries.find(({ type }) => type === 'release');
  const main = entries.find(({ type }) => (servesHttp ? type === 'web' : type !== 'release'));
  return (
    main && {
      command: release ? `${release.command} && ${main.command}` : main.command,
      others: entries.filter((entry) => entry !== main && entry !== release).map(({ line }) => line),
    }
  );
}

/** The start of the first app in pm2's ecosystem file. `undefined` if the file is missing, or can't be loaded. */
export async function readEcosystem(
  folder: string,
  toolchain: Toolchain,
  candidates: readonly string[] = ECOSYSTEM_FILES,
): Promise<DeclaredStart | undefined> {
  for (const file of candidates) {
    if (!(await isFile(path.join(folder, file)))) continue;
    const { command, env } = toolchain.node;
    const { output } = await toolchain.run([command, '-e', PRINT_CONFIG, file], { cwd: folder, env });
    const [first, ...others] = parseEcosystem(output) ?? [];
    if (first)
      return {
        command: commandOf(first),
        env: first.env,
        others: others.map(({ name, script }) => name ?? script),
      };
  }
  return undefined;
}

function parseEcosystem(output: string): z.output<typeof ecosystemSchema> | undefined {
  try {
    return ecosystemSchema.parse(JSON.parse(output.split('\n').findLast((line) => /^[[{]/.test(line)) ?? ''));
  } catch {
    return undefined;
  }
}

function commandOf({
  script,
  cwd,
  args,
  node_args: options,
  interpreter,
}: z.output<typeof processSchema>): string {
  const isNodeScript = /\.[cm]?js$|(^|\/)bin\/www$/.test(script);
  const program = interpreter && interpreter !== 'none' ? interpreter : isNodeScript ? 'node' : '';
  const command = [program, program && options, program ? quote([script]) : script, args]
    .filter(Boolean)
    .join(' ');
  // An absolute folder is one on the machine that the file was written for.
  return path.isAbsolute(cwd) || /^\.\/?$/.test(cwd) ? command : `cd ${quote([cwd])} && ${command}`;
}
