import { HIDDEN, Secrets } from './secrets';

export interface Variables {
  /** The server's environment, which the application has too. */
  readonly inherited: NodeJS.ProcessEnv;
  /** The values from the application's settings. */
  readonly own: readonly string[];
}

/** Makes an application's words fit for anyone to read, as on its 503 page. */
export function hideVariables(text: string, { inherited, own }: Variables): string {
  const secrets = new Secrets(inherited);
  secrets.add(own);
  // `Secrets` skips short values. Those are hidden only where they stand alone, so that `1` leaves 127.0.0.1 whole.
  return own.filter(Boolean).reduce((rest, value) => {
    const literal = value.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
    return rest.replace(new RegExp(`(?<!\\w|\\d\\.)${literal}(?!\\w|\\.\\d)`, 'g'), HIDDEN);
  }, secrets.mask(text));
}
