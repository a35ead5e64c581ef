/** As much of a shell's syntax as it takes to see the commands of a package's script. */
import { parse, type ParseEntry } from 'shell-quote';

export type Variables = Readonly<Record<string, string | undefined>>;

/** Quoted text, an escaped character or a redirection, in none of which an operator counts; else an operator. */
const LITERAL_OR_OPERATOR = /'[^']*'|"(?:\\.|[^"\\])*"|\\.|\d?>&\d|&>|(&&|[;&\n])/gs;
const QUOTED = /'[^']*'|"(?:\\.|[^"\\$`]|\$(?!\())*"|\\./gs;
/** Commands that steer the shell, or change it for the commands after them. */
const SHELL_WORD = /^(if|for|while|until|case|cd|pushd|source|eval|trap|ulimit|umask|\.|\{)(\s|$)/;

export interface Part {
  readonly text: string;
  /** `&&`, `;` or `&`. Empty for the last part. */
  readonly operator: string;
}

export function splitScript(script: string): Part[] {
  const parts: Part[] = [];
  let start = 0;
  for (const { 1: operator, index } of script.matchAll(LITERAL_OR_OPERATOR)) {
    if (operator === undefined) continue;
    parts.push({ text: script.slice(start, index).trim(), operator: operator.replace('\n', ';') });
    start = index + operator.length;
  }
  return [...parts, { text: script.slice(start).trim(), operator: '' }]
    .filter(({ text }) => text !== '')
    .map((part, index, all) => (index === all.length - 1 ? { ...part, operator: '' } : part));
}

/** True for a script whose parts can't be run one after another, each by itself. */
export function needsShell(script: string): boolean {
  return (
    /[(`]/.test(script.replace(QUOTED, '')) ||
    splitScript(script).some(({ text, operator }) => operator === '&' || SHELL_WORD.test(text))
  );
}

export interface Words {
  /** The words before any pipe, redirection or `||`, with variables expanded. */
  readonly words: readonly string[];
  readonly hasAlternative: boolean;
}

export function wordsOf(command: string, variables: Variables): Words {
  const tokens = tokensOf(command, variables);
  const operators = tokens.map((token) => (typeof token === 'string' || !('op' in token) ? '' : token.op));
  const words: string[] = [];
  for (const token of tokens) {
    if (typeof token === 'string') words.push(token);
    else if ('pattern' in token) words.push(token.pattern);
    else {
      const isOfDescriptor = 'op' in token && token.op.startsWith('>') && /\s[12]>/.test(command);
      if (isOfDescriptor && /^[12]$/.test(words.at(-1) ?? '')) words.pop();
      break;
    }
  }
  return { words, hasAlternative: operators.includes('||') };
}

function tokensOf(command: string, variables: Variables): ParseEntry[] {
  /** `$NAME` and `${NAME:-fallback}`. */
  const expand = (expression: string): string => {
    const [name = '', fallback = ''] = expression.split(/:?-(.*)/);
    return (Object.hasOwn(variables, name) && variables[name]) || fallback;
  };
  const portable = command
    // A backslash before a letter is a Windows path, not an escape.
    .replace(/\\(?=\w)/g, '/')
    .replace(/%([A-Z_]\w*)%/g, (text, name: string) => (variables[name] ? `\${${name}}` : text));
  try {
    return parse(portable, expand);
  } catch {
    // No shell could run this command either.
    return [];
  }
}
