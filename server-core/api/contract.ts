import { z } from 'zod';
import { failure, outcomeOf, type Outcome } from './failure';
import { applicationMethods } from './methods/applications';
import { diagnosisMethods } from './methods/diagnosis';
import { absolutePath, takes, type Method } from './methods/method';
import { repositoryMethods } from './methods/repository';
import { ownMethods } from './methods/server';

/** The methods that every client can call: the window, /admin and the command line. */
export const serverMethods = {
  ...ownMethods,
  ...applicationMethods,
  ...repositoryMethods,
  ...diagnosisMethods,
};

/** The parameters of an upload, sent as the URL's query. */
export const uploadParams = z.strictObject({
  fileName: z.string().regex(/^[^/\\\0]+$/, 'Expected a file name with no folder'),
  replace: z.stringbool().optional(),
});

/** The methods that only the desktop window can call. */
export const desktopMethods = {
  /** Starts the server if it is not running, then sends its updates to the window. */
  connect: takes({}).returns(),
  pickArtifacts: takes({
    kind: z.enum(['files', 'folders']),
    buttonLabel: z.string().optional(),
    isSingle: z.boolean().optional(),
  }).returns<readonly string[]>(),
  /** Shows the path in the file manager. */
  reveal: takes({ path: absolutePath }).returns(),
  /** Stops the server, and leaves the window open. */
  stopServer: takes({}).returns(),
  /** Stops the server if it runs, so that the next `connect` starts it with these options. */
  prepareRestart: takes({ clean: z.boolean().optional(), home: absolutePath.optional() }).returns(),
};

export type ServerMethods = typeof serverMethods;
export type DesktopMethods = typeof desktopMethods;

export type ParamsOf<Declared> = Declared extends Method<infer Params, unknown> ? Params : never;
export type ResultOf<Declared> = Declared extends Method<unknown, infer Result> ? Result : never;

export type Handlers<Methods> = {
  readonly [Name in keyof Methods]: (
    params: ParamsOf<Methods[Name]>,
  ) => Promise<ResultOf<Methods[Name]>> | ResultOf<Methods[Name]>;
};

export type Call<Methods> = <Name extends keyof Methods & string>(
  method: Name,
  params: ParamsOf<Methods[Name]>,
) => Promise<Outcome<ResultOf<Methods[Name]>>>;

/** Like `Call`, but throws a failure instead of returning it. */
export type Act<Methods> = <Name extends keyof Methods & string>(
  method: Name,
  params: ParamsOf<Methods[Name]>,
) => Promise<ResultOf<Methods[Name]>>;

/** The one place where a request from outside is checked. */
export function dispatch<Methods extends Record<string, Method<unknown, unknown>>>(
  methods: Methods,
  handlers: Handlers<Methods>,
  method: string,
  params: unknown,
): Promise<Outcome<unknown>> {
  return outcomeOf(() => {
    const declared = Object.hasOwn(methods, method) ? methods[method] : undefined;
    if (!declared) throw failure('SPCN3001E', { method }, { reason: 'There is no such method.' });
    return (handlers[method] as (valid: unknown) => unknown)(checked(method, declared.params, params));
  });
}

export function checked<Params>(method: string, schema: z.ZodType<Params>, params: unknown): Params {
  const parsed = schema.safeParse(params);
  if (!parsed.success) throw failure('SPCN3001E', { method }, { reason: describeIssues(parsed.error) });
  return parsed.data;
}

export function describeIssues(error: z.ZodError): string {
  return error.issues
    .map((issue) =>
      issue.code === 'invalid_key' ? { ...issue, message: issue.issues[0]?.message ?? '' } : issue,
    )
    .map(({ path, message }) => (path.length > 0 ? `'${path.join('.')}': ${message}.` : `${message}.`))
    .join(' ');
}
