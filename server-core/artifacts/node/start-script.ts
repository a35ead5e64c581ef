/** Turns a command line, and the package's scripts that it calls, into a flat list of commands. */
import { quote } from 'shell-quote';
import { interpret, type Invocation } from './launchers';
import { needsShell, splitScript, wordsOf, type Part, type Variables } from './shell-syntax';

/** The command line of a package that has only its `scripts.start`, or not even that. */
export const NPM_START = 'npm start';

export interface Command extends Invocation {
  /** As it is written, for a shell and for messages. */
  readonly text: string;
  readonly env: Readonly<Record<string, string>>;
  /** The scripts that led to the command, outermost first. */
  readonly scripts: readonly string[];
  /** The commands after it run even if it fails. */
  readonly mayFail?: boolean;
  /** The command calls this script, which the package does not have. */
  readonly missingScript?: string;
}

export interface ScriptContext {
  readonly scripts: Readonly<Record<string, string | undefined>>;
  readonly variables: Variables;
  /** The `exec` of nodemon's configuration. */
  readonly nodemonExec?: string;
  /** Gives the parts even of a script that only a shell can run. */
  readonly avoidsShell?: boolean;
}

type Caller = Pick<Command, 'env' | 'scripts' | 'mayFail'>;

const ASSIGNMENT = /^([a-z_]\w*)=(.*)$/is;
/** Words that only prepare or launch the command after them. */
const PREAMBLE = new Set(['cross-env', 'env', 'exec', 'export', 'set', 'npx', '-y', '--yes']);
const PACKAGE_MANAGER = /^(npm|yarn|pnpm)$/;
/** With one of these, a package manager runs another package's script. */
const OTHER_PACKAGE = /^(workspaces?|-w|-r|-F|-C|-ws|--(workspaces?|recursive|filter|prefix|dir|cwd)(=.*)?)$/;
const INSTALL = /^(install|i|ci)$/;

export function readCommands(commandLine: string, context: ScriptContext): Command[] {
  return readScript(commandLine, { env: {}, scripts: [] }, context);
}

function readScript(script: string, caller: Caller, context: ScriptContext): Command[] {
  if (!context.avoidsShell && needsShell(script)) return [shellCommand(script, caller)];
  let shared = caller.env;
  return withOptionalChainsJoined(splitScript(script), context).flatMap(({ text, operator }) => {
    const mayFail = caller.mayFail || operator === ';';
    if (splitScript(text).length > 1) return shellCommand(text, { ...caller, env: shared, mayFail });
    const { words, hasAlternative } = wordsOf(text, { ...context.variables, ...shared });
    const env = { ...shared };
    const rest = takeAssignments(words, env);
    // Assignments before a program apply to it alone. By themselves they apply to all later commands.
    if (rest.length === 0) shared = env;
    return readWords(rest, text, { ...caller, env, mayFail: mayFail || hasAlternative }, context);
  });
}

/** In `a && b; c`, a failure of `a` skips only `b`, so the two stay one command. */
function withOptionalChainsJoined(parts: readonly Part[], { avoidsShell }: ScriptContext): readonly Part[] {
  const end = avoidsShell ? 0 : parts.findLastIndex(({ operator }) => operator === ';') + 1;
  const joined: Part[] = [];
  for (const part of parts.slice(0, end)) {
    const earlier = joined.at(-1)?.operator === '&&' ? joined.pop() : undefined;
    joined.push(earlier ? { ...part, text: `${earlier.text} && ${part.text}` } : part);
  }
  return [...joined, ...parts.slice(end)];
}

function readWords(
  words: readonly string[],
  text: string,
  caller: Caller,
  context: ScriptContext,
): Command[] {
  const [program, ...args] = words;
  if (program === undefined) return [];
  const isNodeRun = program === 'node' && args[0] === '--run';
  if (!isNodeRun && !PACKAGE_MANAGER.test(program))
    return [{ ...caller, text, ...interpret(program, args, context.nodemonExec) }];

  const own = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  if (own.some((word) => OTHER_PACKAGE.test(word))) return [shellCommand(text, caller)];
  const at = args.findIndex((word) => !/^(run|run-script|-.*)$/.test(word));
  const name = args[at];
  const more = args.slice(at + 1).filter((word, index) => word !== '--' || index > 0);
  const isRun = isNodeRun || args.slice(0, at).some((word) => word.startsWith('run'));
  // The packages have been installed by the time anything starts.
  if (name === undefined || (!isRun && INSTALL.test(name))) return [];
  if (Object.hasOwn(context.scripts, name)) {
    // npm keeps for itself the options that come before `--`.
    const forScript = program === 'npm' ? args.slice(own.length + 1) : more;
    return readNamedScript(name, forScript, !isNodeRun, caller, context);
  }
  if (name === 'exec') return readWords(more, text, caller, context);
  if (isRun || name === 'start')
    return [{ ...caller, text, program, args, nodeOptions: [], missingScript: name }];
  // Yarn and pnpm take a tool's name in place of a script's.
  return program === 'npm' ? [shellCommand(text, caller)] : readWords([name, ...more], text, caller, context);
}

function readNamedScript(
  name: string,
  args: readonly string[],
  runsHooks: boolean,
  caller: Caller,
  context: ScriptContext,
): Command[] {
  if (caller.scripts.includes(name)) return [];
  const read = (script: string, more: readonly string[] = []): Command[] => {
    const text = context.scripts[script];
    const scripts = [...caller.scripts, name, ...(script === name ? [] : [script])];
    return text ? readScript(`${text} ${quote([...more])}`.trim(), { ...caller, scripts }, context) : [];
  };
  if (!runsHooks) return read(name, args);
  // A start's `post` script would run only after the server has ended.
  const isStart = /^(start|serve|dev)/.test(name);
  return [...read(`pre${name}`), ...read(name, args), ...(isStart ? [] : read(`post${name}`))];
}

function shellCommand(text: string, caller: Caller): Command {
  return { ...caller, text, args: [], nodeOptions: [] };
}

function takeAssignments(words: readonly string[], env: Record<string, string>): string[] {
  const start = words.findIndex((word) => !PREAMBLE.has(word) && !ASSIGNMENT.test(word));
  for (const word of start < 0 ? words : words.slice(0, start)) {
    const [, name, value] = ASSIGNMENT.exec(word) ?? [];
    if (name !== undefined && value !== undefined) env[name] = value;
  }
  return start < 0 ? [] : words.slice(start);
}
