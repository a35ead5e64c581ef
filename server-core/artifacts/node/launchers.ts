/** Sees through the tools that only launch a script: the server does their watching and restarting itself. */
import { wordsOf } from './shell-syntax';

export interface Invocation {
  /** `node`, or a tool. Absent if only a shell can run the command. */
  readonly program?: string;
  readonly nodeOptions: readonly string[];
  /** For `node`, the script and then its arguments. */
  readonly args: readonly string[];
}

const NODE = /(^|[\\/])node(js|\.exe)?$/;
const NODE_OPTIONS_WITH_VALUE =
  '-r --require --import --loader --experimental-loader --env-file --env-file-if-exists -C --conditions --title --watch-path --inspect-port --disable-warning'.split(
    ' ',
  );
/** Watching is pointless as a revision never changes, and two revisions can't share a debugger's port. */
const NODE_OPTIONS_TO_DROP = /^--(watch|inspect|debug)/;
const INLINE_CODE = /^(-e|-p|--eval|--print)(=|$)/;
const NODEMON_OPTIONS_WITH_VALUE = '-w --watch -e --ext -i --ignore -d --delay --config --signal'.split(' ');
const TSX_OPTIONS = /^--(tsconfig|ignore|include|exclude|clear-screen|no-cache)/;
const PROCESS_MANAGER = /^(pm2(-runtime|-dev)?|forever)$/;
const SCRIPT = /(?<!\.config|ecosystem)\.[cm]?js$|(^|\/)bin\/www$/;

export function interpret(program: string, words: readonly string[], nodemonExec?: string): Invocation {
  if (NODE.test(program)) return interpretNode(words);
  if (program === 'nodemon') return interpretNodemon(words, nodemonExec);
  if (program === 'tsx') return interpretTsx(words[0] === 'watch' ? words.slice(1) : words);
  const script = PROCESS_MANAGER.test(program) && words.find((word) => SCRIPT.test(word));
  if (script)
    return interpretNode([script, ...(words.includes('--') ? words.slice(words.indexOf('--') + 1) : [])]);
  return { program, nodeOptions: [], args: words };
}

function interpretNode(words: readonly string[]): Invocation {
  const { options, args } = splitOptions(words, NODE_OPTIONS_WITH_VALUE);
  if (options.some(([option = '']) => INLINE_CODE.test(option))) return { nodeOptions: [], args: [] };
  const kept = options.filter(([option = '']) => !NODE_OPTIONS_TO_DROP.test(option));
  return { program: 'node', nodeOptions: kept.flat(), args };
}

function interpretNodemon(words: readonly string[], configuredExec: string | undefined): Invocation {
  const execAt = words.findIndex((word) => /^(-x|--exec)$/.test(word));
  const exec = execAt < 0 ? configuredExec : words[execAt + 1];
  const { options, args } = splitOptions(execAt < 0 ? words : words.toSpliced(execAt, 2), [
    ...NODEMON_OPTIONS_WITH_VALUE,
    ...NODE_OPTIONS_WITH_VALUE,
  ]);
  if (exec?.includes('&&')) return { program: 'nodemon', nodeOptions: [], args: words };
  const usual = /\.ts$/.test(args[0] ?? '') ? 'ts-node' : 'node';
  const [program = usual, ...own] = wordsOf(exec ?? '', {}).words;
  const preloads = options.filter(([option = '']) => /^(-r$|--require|--import|--env-file)/.test(option));
  return interpret(program, [...own, ...preloads.flat(), ...args]);
}

/** The tsx command only starts another node with `--import tsx`, and the agent would not run there. */
function interpretTsx(words: readonly string[]): Invocation {
  if (words.some((word) => TSX_OPTIONS.test(word))) return { program: 'tsx', nodeOptions: [], args: words };
  const invocation = interpretNode(words);
  return { ...invocation, nodeOptions: ['--import', 'tsx', ...invocation.nodeOptions] };
}

function splitOptions(
  words: readonly string[],
  takeValue: readonly string[],
): { options: string[][]; args: string[] } {
  const options: string[][] = [];
  const args = [...words];
  while (args[0]?.startsWith('-')) options.push(args.splice(0, takeValue.includes(args[0]) ? 2 : 1));
  return { options, args };
}
