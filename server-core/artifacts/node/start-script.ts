import { parse, type ParseEntry } from 'shell-quote';

export interface StartCommand {
  /** `node`, or a tool from one of the app's packages. */
  readonly program: string;
  readonly nodeOptions: readonly string[];
  /** For `node`, the script and then its arguments. */
  readonly args: readonly string[];
  readonly env: Readonly<Record<string, string>>;
}

type Variables = StartCommand['env'];
type Scripts = Readonly<Record<string, string | undefined>>;

const NODE = /(^|[\\/])node(js|\.exe)?$/;
const ASSIGNMENT = /^([a-z_]\w*)=(.*)$/is;
/** Words that only prepare or launch the command after them. */
const PREAMBLE = new Set(['cross-env', 'env', 'exec', 'export', 'set', 'npx']);
const NODE_OPTIONS_WITH_VALUE = new Set(
  '-r --require --import --loader --experimental-loader --env-file --env-file-if-exists -C --conditions --title --watch-path --inspect-port --disable-warning'.split(
    ' ',
  ),
);
/** Watching is pointless as a revision never changes, and two revisions can't share a debugger's port. */
const NODE_OPTIONS_TO_DROP = /^--(watch|inspect|debug)/;
const NODEMON_OPTIONS_WITH_VALUE = new Set(
  '-w --watch -e --ext -i --ignore -d --delay --config --signal'.split(' '),
);

/** Reads `scripts.start` without running a shell: the last command that runs `node`, else the last command. */
export function readStartScript(scripts: Scripts): StartCommand | undefined {
  const commands: StartCommand[] = [];
  const visit = (name: string, callers: readonly string[], inherited: Variables): void => {
    if (callers.includes(name) || !Object.hasOwn(scripts, name)) return;
    let shared = inherited;
    for (const words of splitCommands(scripts[name] ?? '')) {
      const env = { ...shared };
      const [program, ...args] = takeAssignments(words, env);
      // Assignments before a program apply to it alone. By themselves they apply to all later commands.
      if (program === undefined) {
        shared = env;
      } else if (/^(npm|yarn|pnpm)$/.test(program)) {
        visit(args.find((word) => !/^(run|run-script|-.*)$/.test(word)) ?? '', [...callers, name], env);
      } else {
        commands.push({ ...interpret(program, args), env });
      }
    }
  };
  visit('start', [], {});
  return commands.findLast(({ program }) => program === 'node') ?? commands.at(-1);
}

function splitCommands(script: string): string[][] {
  const commands: string[][] = [[]];
  let isPastCommand = false;
  for (const token of tokensOf(script)) {
    if (typeof token === 'string') {
      if (!isPastCommand) commands.at(-1)?.push(token);
    } else if ('op' in token && token.op === 'glob') {
      if (!isPastCommand) commands.at(-1)?.push(token.pattern);
    } else if ('op' in token && ['&&', ';', '&'].includes(token.op)) {
      commands.push([]);
      isPastCommand = false;
    } else {
      // What follows a pipe, a redirection or `||` is not the application.
      if ('op' in token && token.op.startsWith('>') && /^[12]$/.test(commands.at(-1)?.at(-1) ?? '')) {
        commands.at(-1)?.pop();
      }
      isPastCommand = true;
    }
  }
  return commands;
}

function tokensOf(script: string): ParseEntry[] {
  try {
    // A backslash before a letter is a Windows path, not an escape.
    return parse(script.replace(/\\(?=\w)/g, '/'), expandVariable);
  } catch {
    // No shell could run this script either, so `main` applies.
    return [];
  }
}

/** `$NAME` and `${NAME:-fallback}`. */
function expandVariable(expression: string): string {
  const [name = '', fallback = ''] = expression.split(/:?-(.*)/);
  return process.env[name] || fallback;
}

function takeAssignments(words: readonly string[], env: Record<string, string>): string[] {
  const start = words.findIndex((word) => !PREAMBLE.has(word) && !ASSIGNMENT.test(word));
  for (const word of start < 0 ? words : words.slice(0, start)) {
    const [, name, value] = ASSIGNMENT.exec(word) ?? [];
    if (name !== undefined && value !== undefined) env[name] = value;
  }
  return start < 0 ? [] : words.slice(start);
}

function interpret(program: string, words: readonly string[]): Omit<StartCommand, 'env'> {
  if (NODE.test(program)) {
    const { options, args } = splitOptions(words, NODE_OPTIONS_WITH_VALUE);
    const kept = options.filter(([option = '']) => !NODE_OPTIONS_TO_DROP.test(option));
    return { program: 'node', nodeOptions: kept.flat(), args };
  }
  if (program === 'nodemon' && !words.some((word) => /^(-x|--exec)/.test(word))) {
    const { options, args } = splitOptions(
      words,
      new Set([...NODEMON_OPTIONS_WITH_VALUE, ...NODE_OPTIONS_WITH_VALUE]),
    );
    const preloads = options.filter(([option = '']) => /^(-r$|--require|--import|--env-file)/.test(option));
    return { program: 'node', nodeOptions: preloads.flat(), args };
  }
  if (program === 'tsx') {
    // The tsx command only starts another node with this option, and the agent would not run there.
    const command = interpret('node', words[0] === 'watch' ? words.slice(1) : words);
    return { ...command, nodeOptions: ['--import', 'tsx', ...command.nodeOptions] };
  }
  return { program, nodeOptions: [], args: words };
}

function splitOptions(
  words: readonly string[],
  takeValue: ReadonlySet<string>,
): { options: string[][]; args: string[] } {
  const options: string[][] = [];
  const args = [...words];
  while (args[0]?.startsWith('-')) options.push(args.splice(0, takeValue.has(args[0]) ? 2 : 1));
  return { options, args };
}
