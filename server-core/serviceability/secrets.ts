import path from 'node:path';
import { inspect } from 'node:util';
import escapeHtml from 'escape-html';
import type { RunSettings } from '../api/run-settings';
import { escapeControls } from '../support/text';

export const HIDDEN = '[hidden]';

/** Masking values such as `1` or `dev` would garble the text and hide nothing. */
const SHORTEST_SECRET = 6;
const SECRET_NAME =
  /pass|pwd|(^|[^a-z])pw($|[^a-z])|secret|token|credential|auth|(^|[^a-z]|api|private|access)key/i;
/**
 * Variables that are not secret: shells, desktops and npm set them, and their values occur in stack traces
 * and paths.
 */
const ORDINARY_VARIABLE =
  /^(PATH|PATHEXT|USER(NAME)?|LOGNAME|(HOST|COMPUTER)NAME|LANG(UAGE)?|LC_\w+|(COLOR)?TERM\w*|OS|EDITOR|NODE_ENV|XDG_\w+|npm_\w+)$/i;
const PASSWORD_IN_URL = /(:\/\/[^\s/:@]{0,200}:)[^\s/@]{1,200}@/g;
/** As in a JDBC URL, a connection string or a printed command line. */
const PASSWORD_IN_PARAMETER =
  /((?:pass(?:word|wd|phrase)?|pwd|secret|token|api[_-]?key)=)(?:\{[^{}\n]*\}|"[^"\n]*"|[^\s&;"',]+)/gi;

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

/** The value, and how it reads once a program has put it in JSON, a printed object, a URL or a page. */
function formsOf(value: string): string[] {
  const inJson = (text: string): string => JSON.stringify(text).slice(1, -1);
  // The round trip through bytes replaces lone surrogates, which `encodeURIComponent` refuses.
  const inUrl = encodeURIComponent(Buffer.from(value).toString());
  const inForm = new URLSearchParams({ '': value }).toString().slice(1);
  const asAscii = inJson(value).replace(
    /[^ -~]/g,
    (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  const printed = inspect(value, { maxStringLength: null }).slice(1, -1);
  return [
    value,
    escapeControls(value),
    inJson(value),
    inJson(inJson(value)),
    asAscii,
    printed,
    inUrl,
    inForm,
    escapeHtml(value),
  ];
}

/** The values that must not appear in a dump. Applications print theirs, and a dump gets passed around. */
export class Secrets {
  private readonly values = new Set<string>();

  constructor(environment: NodeJS.ProcessEnv) {
    const isOrdinary = (name: string, value: string): boolean =>
      /^(OLD)?PWD$/.test(name) ||
      (!isSecretName(name) && (ORDINARY_VARIABLE.test(name) || path.isAbsolute(value)));
    this.add(
      Object.entries(environment).flatMap(([name, value = '']) => (isOrdinary(name, value) ? [] : value)),
    );
  }

  /** Each line of a value is a secret of its own, since output arrives line by line. */
  add(values: readonly string[]): void {
    for (const line of values.flatMap((value) => value.split(/\r?\n/)))
      if (line.length >= SHORTEST_SECRET) for (const form of formsOf(line)) this.values.add(form);
  }

  mask(text: string): string {
    return [...this.values]
      .filter((secret) => text.includes(secret))
      .sort((one, other) => other.length - one.length)
      .reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), text)
      .replace(PASSWORD_IN_URL, `$1${HIDDEN}@`)
      .replace(PASSWORD_IN_PARAMETER, `$1${HIDDEN}`);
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
