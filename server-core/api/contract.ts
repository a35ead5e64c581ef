import { z } from 'zod';
import type { ApplicationInfo, DeploymentInfo, ExampleInfo } from './application';
import type { BundleInfo, Services } from './bundles';
import type { DumpInfo } from './dumps';
import { failure, outcomeOf, type Outcome } from './failure';
import { TRACE_PATTERN, traceLevels, type LoggerInfo } from './log';
import type { MBeanInfo, MBeanNotification, MBeanReading } from './mbeans';
import type { RepositoryItem } from './repository';
import { settingsChangeSchema, type RunSettings } from './run-settings';
import type { ServerInfo } from './server-state';

export interface Method<Params, Result> {
  readonly params: z.ZodType<Params>;
  /** Never set; it carries the result's type. */
  readonly result?: Result;
}

function takes<Shape extends z.ZodRawShape>(
  shape: Shape,
): { returns<Result = void>(): Method<z.output<z.ZodObject<Shape, z.core.$strict>>, Result> } {
  return { returns: () => ({ params: z.strictObject(shape) }) };
}

const text = z.string().min(1);
const absolutePath = z.string().regex(/^(\/|\\\\|[a-z]:[\\/])[^\0]*$/i, 'Expected an absolute path');
/** The version is needed only if several are deployed. */
const application = { name: text, version: text.optional() };

/** What every door offers: the window, /admin and the command line. */
export const serverMethods = {
  getServer: takes({}).returns<ServerInfo>(),
  listApplications: takes({}).returns<readonly ApplicationInfo[]>(),
  listExamples: takes({}).returns<readonly ExampleInfo[]>(),
  deploy: takes({
    path: absolutePath,
    replace: z.boolean().optional(),
    settings: settingsChangeSchema.optional(),
    /** Redeploy the folder at each save. */
    watch: z.boolean().optional(),
    /** If it lacks a dependency, try again when that arrives. The default is true in the studio. */
    retry: z.boolean().optional(),
  }).returns<ApplicationInfo>(),
  undeploy: takes(application).returns<ApplicationInfo>(),
  getApplication: takes(application).returns<ApplicationInfo>(),
  startApplication: takes(application).returns<ApplicationInfo>(),
  stopApplication: takes(application).returns<ApplicationInfo>(),
  restartApplication: takes(application).returns<ApplicationInfo>(),
  /** Without a revision's number, to the one that ran before. */
  rollback: takes({ ...application, revision: z.int().min(1).optional() }).returns<ApplicationInfo>(),
  refresh: takes({ ...application, module: text }).returns<ApplicationInfo>(),
  watch: takes({ ...application, isWatched: z.boolean() }).returns<ApplicationInfo>(),
  /** Apart from the list, because variables hold secrets. */
  getSettings: takes(application).returns<RunSettings>(),
  /** Restarts it with them, unless it is stopped. If that fails, nothing changes. */
  configure: takes({ ...application, settings: settingsChangeSchema }).returns<ApplicationInfo>(),
  /** Cancels a deployment that is under way, or forgets one that failed. */
  dismissDeployment: takes({ id: text }).returns(),
  listRepository: takes({}).returns<readonly RepositoryItem[]>(),
  listBundles: takes({}).returns<readonly BundleInfo[]>(),
  listServices: takes({}).returns<Services>(),
  listDeployments: takes({}).returns<readonly DeploymentInfo[]>(),
  listLoggers: takes({}).returns<readonly LoggerInfo[]>(),
  /** Until the server stops. With `null`, the configured level is back. */
  setTraceLevel: takes({
    pattern: z.string().regex(TRACE_PATTERN, "Expected a logger's name, or the start of one and *"),
    level: z.enum(traceLevels).nullable(),
  }).returns(),
  takeDump: takes({}).returns<DumpInfo>(),
  listDumps: takes({}).returns<readonly DumpInfo[]>(),
  readDump: takes({ name: text, file: text }).returns<string>(),
  deleteDump: takes({ name: text }).returns(),
  listMBeans: takes({ pattern: text.optional() }).returns<readonly string[]>(),
  describeMBean: takes({ objectName: text }).returns<MBeanInfo>(),
  writeMBean: takes({ objectName: text, attribute: text, value: z.json() }).returns(),
  /** Of the latest thousand, those with a higher sequence number. */
  readNotifications: takes({ after: z.int().min(0).optional() }).returns<readonly MBeanNotification[]>(),
  readMBean: takes({ objectName: text }).returns<MBeanReading>(),
  invokeMBean: takes({
    objectName: text,
    operation: text,
    args: z.array(z.json()).optional(),
  }).returns<unknown>(),
  /** Tries a connector that could not open its port on `port`, until the server stops. */
  reopenConnector: takes({ index: z.int().min(0), port: z.int().min(0).max(65535) }).returns(),
  shutdown: takes({ immediate: z.boolean().optional() }).returns(),
};

/** Goes with the bytes of an upload, as a URL's query. */
export const uploadParams = z.strictObject({
  fileName: z.string().regex(/^[^/\\\0]+$/, 'Expected a file name with no folder'),
  replace: z.stringbool().optional(),
});

/** What only the desktop window offers. */
export const desktopMethods = {
  /** Starts the server if it is not running, then sends its updates to the window. */
  connect: takes({}).returns(),
  pickArtifacts: takes({ kind: z.enum(['files', 'folders']) }).returns<readonly string[]>(),
};

export type ServerMethods = typeof serverMethods;
export type DesktopMethods = typeof desktopMethods;

export type ParamsOf<Declared> = Declared extends Method<infer Params, unknown> ? Params : never;
type ResultOf<Declared> = Declared extends Method<unknown, infer Result> ? Result : never;

export type Handlers<Methods> = {
  readonly [Name in keyof Methods]: (
    params: ParamsOf<Methods[Name]>,
  ) => Promise<ResultOf<Methods[Name]>> | ResultOf<Methods[Name]>;
};

export type Call<Methods> = <Name extends keyof Methods & string>(
  method: Name,
  params: ParamsOf<Methods[Name]>,
) => Promise<Outcome<ResultOf<Methods[Name]>>>;

/** As `Call`, but it throws a failure. */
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
