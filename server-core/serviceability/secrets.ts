import path from 'node:path';
import type { RunSettings } from '../api/run-settings';

export const HIDDEN = '[hidden]';

/** Masking values such as `1` or `dev` would garble the text and hide nothing. */
const SHORTEST_SECRET = 6;
const SECRET_NAME = /pass|secret|token|credential|auth|(^|[^a-z]|api|private|access)key/i;
/**
 * Variables that are not secret: shells, desktops and npm set them, and their values occur in stack traces
 * and paths.
 */
const ORDINARY_VARIABLE =
  /^(PATH|PATHEXT|USER(NAME)?|LOGNAME|(HOST|COMPUTER)NAME|LANG(UAGE)?|LC_\w+|(COLOR)?TERM\w*|OS|EDITOR|NODE_ENV|XDG_\w+|npm_\w+)$/i;
const PASSWORD_IN_URL = /(:\/\/[^\s/:@]{0,200}:)[^\s/@]{1,200}@/g;

export function isSecretName(name: string): boolean {
  return SECRET_NAME.test(name);
}

/** All of an application's variables, and the values of those Java options that are named like a secret. */
export function secretsIn({ env, javaOptions = [] }: RunSettings): string[] {
  const values = javaOptions.flatMap((option) => {
    const [name = '', ...value] = option.split('=');
    return isSecretName(name) ? value.join('=') : [];
  });
  return [...Object.values(env), ...values];
}

/** The values that must not appear in a dump. Applications print theirs, and a dump gets passed around. */
export class Secrets {
  private readonly values = new Set<string>();

  constructor(environment: NodeJS.ProcessEnv) {
    const isOrdinary = (name: string, value: string): boolean =>
      !isSecretName(name) && (ORDINARY_VARIABLE.test(name) || path.isAbsolute(value));
    this.add(
      Object.entries(environment).flatMap(([name, value = '']) => (isOrdinary(name, value) ? [] : value)),
    );
  }

  /** Each line of a value is a secret of its own, since output arrives line by line. */
  add(values: readonly string[]): void {
    for (const line of values.flatMap((value) => value.split(/\r?\n/)))
      if (line.length >= SHORTEST_SECRET) this.values.add(line);
  }

  mask(text: string): string {
    return [...this.values]
      .filter((secret) => text.includes(secret))
      .sort((one, other) => other.length - one.length)
      .reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), text)
      .replace(PASSWORD_IN_URL, `$1${HIDDEN}@`);
  }

  /** Returns the data as masked JSON, and also hides any value whose key looks like a secret's name. */
  maskData(data: unknown): string {
    const replacer = (name: string, value: unknown): unknown => {
      if (typeof value !== 'object' && value !== undefined && isSecretName(name)) return HIDDEN;
      return typeof value === 'string' ? this.mask(value) : value;
    };
    return `${JSON.stringify(data, replacer, 2)}\n`;
  }
}
