import { z } from 'zod';

/** The lowest memory limit. Node itself takes about half of this. */
export const LEAST_MEMORY_MB = 128;
export const MOST_MEMORY_MB = 2 ** 20;

export const variableName = z
  .string()
  .regex(/^(?!__proto__$)[a-z_]\w*$/i, 'Expected letters, digits and underscores, with no digit first');
const variableValue = z.string().regex(/^[^\0]*$/, 'Expected text with no NUL');
/** `auto` overlaps the two revisions unless the application has written files, or holds a lock or a port. */
export const redeployModes = ['auto', 'overlap', 'handover'] as const;
export type RedeployMode = (typeof redeployModes)[number];

/** The path starts at the application's context path, and may have a query. */
export const healthPath = z
  .string()
  .regex(/^\/[!-~]*$/, 'Expected a path that starts with /, with no spaces');
/** Anything else would be taken for the class to run. */
export const javaOption = z
  .string()
  .regex(/^-[^\0\n]+$/, 'Expected an option that starts with -, such as -Dname=value');
export const startCommand = z
  .string()
  .regex(/^(?=\s*\S)[^\0\n]*$/, 'Expected a command on one line, such as "node server.js"');
const megabytes = z.int().min(LEAST_MEMORY_MB).max(MOST_MEMORY_MB);

/** The settings of an application's process. They carry over from one revision to the next. */
export const runSettingsSchema = z.object({
  memoryLimitMb: megabytes.optional(),
  env: z.record(variableName, variableValue).default({}),
  /** Absent for `auto`. */
  redeploy: z.enum(redeployModes).exclude(['auto']).optional(),
  /** A revision is ready only once this path answers with a status from 200 to 299. */
  health: healthPath.optional(),
  /** For a JVM of the application's own. Absent if there are none. */
  javaOptions: z.array(javaOption).optional(),
  /** A project's output is used as it is, however old. */
  skipsBuild: z.literal(true).optional(),
  /** Starts a Node app, in place of what its own files say. */
  start: startCommand.optional(),
  /** The install scripts of all packages run, even those that the package manager would block. */
  allowsScripts: z.literal(true).optional(),
});

/** A setting that is left out stays as it is, and `null` removes a setting. */
export const settingsChangeSchema = z.strictObject({
  memoryLimitMb: megabytes.nullable().optional(),
  env: z.record(variableName, variableValue.nullable()).optional(),
  redeploy: z.enum(redeployModes).optional(),
  health: healthPath.nullable().optional(),
  /** Takes the place of all earlier options. */
  javaOptions: z.array(javaOption).nullable().optional(),
  skipsBuild: z.boolean().optional(),
  start: startCommand.nullable().optional(),
  allowsScripts: z.boolean().optional(),
});

export type RunSettings = z.output<typeof runSettingsSchema>;
export type SettingsChange = z.output<typeof settingsChangeSchema>;

export const NO_SETTINGS: RunSettings = { env: {} };

export function withChange(settings: RunSettings, change: SettingsChange = {}): RunSettings {
  const {
    memoryLimitMb = settings.memoryLimitMb,
    redeploy = settings.redeploy,
    health = settings.health,
    javaOptions = settings.javaOptions,
    skipsBuild = settings.skipsBuild,
    start = settings.start,
    allowsScripts = settings.allowsScripts,
  } = change;
  const variables = Object.entries({ ...settings.env, ...change.env });
  return {
    memoryLimitMb: memoryLimitMb ?? undefined,
    env: Object.fromEntries(variables.flatMap(([name, value]) => (value === null ? [] : [[name, value]]))),
    redeploy: redeploy === 'auto' ? undefined : redeploy,
    health: health ?? undefined,
    javaOptions: javaOptions?.length ? javaOptions : undefined,
    skipsBuild: skipsBuild ? true : undefined,
    start: start ?? undefined,
    allowsScripts: allowsScripts ? true : undefined,
  };
}

/** True for settings that a shared process could not apply to one application. */
export function needsOwnProcess({ env, memoryLimitMb, javaOptions }: RunSettings): boolean {
  return memoryLimitMb !== undefined || javaOptions !== undefined || Object.keys(env).length > 0;
}
