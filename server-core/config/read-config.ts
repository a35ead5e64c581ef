import { readdir } from 'node:fs/promises';
import path from 'node:path';
import type { z } from 'zod';
import { reasonOf } from '../api/failure';
import { message, type Message } from '../api/message';
import { ifPresent } from '../support/files';
import { readText } from '../support/text';
import { failShut } from './fail-shut';
import { configFileNames } from './file-names';
import { findForeignFiles } from './foreign-files';
import { findIgnoredSettings } from './ignored-settings';
import { JsonSyntaxError, parseJson5, type Json5Document, type JsonFault } from './json5';
import { findJson5Warnings } from './json5-warnings';
import { afterRemoval, beforeRemoval, settingName, valueAt, type KeyPath } from './key-path';
import { configSchemas, type Config, type ConfigName } from './schemas';
import { describeUnclearClientAuth, describeWrongValue } from './wrong-values';

const syntaxCodes = {
  'leading zero': 'SPCO1000E',
  unquoted: 'SPCO1001E',
  exponent: 'SPCO1002E',
  'after the end': 'SPCO1003E',
  'cut short': 'SPCO1004E',
  'stray character': 'SPCO1011E',
  'open quote': 'SPCO3000E',
} as const satisfies Record<JsonFault, string>;

/** Turns off zod's compiling of schemas, which for a single use costs more than it saves. */
const ONCE = { jitless: true };

export interface ConfigResult<Value> {
  readonly config: Value;
  readonly messages: readonly Message[];
}

/**
 * Never fails, so that the window can open and say what is wrong. A wrong setting keeps its default, or closes what
 * it guards.
 */
export async function readConfig(directory: string): Promise<ConfigResult<Config>> {
  const names = Object.keys(configSchemas) as ConfigName[];
  const [foreignFiles, ...results] = await Promise.all([
    findForeignFiles(directory),
    ...names.map((name) => readFile(name, directory)),
  ]);
  const unknownFiles = (await readdir(directory).catch(() => [])).filter(
    (file) => /^[^.].*\.config$/.test(file) && !configFileNames.includes(file),
  );
  return {
    config: Object.fromEntries(names.map((name, index) => [name, results[index]?.config])) as Config,
    messages: [
      ...results.flatMap((each) => each.messages),
      ...unknownFiles.map((file) => message('SPCO0012W', { filename: path.join(directory, file) })),
      ...foreignFiles,
    ],
  };
}

async function readFile<Name extends ConfigName>(
  name: Name,
  directory: string,
): Promise<ConfigResult<Config[Name]>> {
  const file = path.join(directory, `${name}.config`);
  try {
    return parseConfig(name, (await ifPresent(readText(file))) ?? '', file);
  } catch (error) {
    return withoutFile(name, message('SPCO3003E', { file }, { reason: reasonOf(error) }));
  }
}

/** The config for a file of which nothing can be used. */
function withoutFile<Name extends ConfigName>(name: Name, problem: Message): ConfigResult<Config[Name]> {
  const config = schemaOf(name).parse({}, ONCE);
  return { config, messages: [withOutcome(problem, failShut(name, config, []))] };
}

function schemaOf<Name extends ConfigName>(name: Name): z.ZodType<Config[Name]> {
  return configSchemas[name] as unknown as z.ZodType<Config[Name]>;
}

function withOutcome(problem: Message, outcome: string | undefined): Message {
  return outcome ? { ...problem, reason: [problem.reason, outcome].filter(Boolean).join(' ') } : problem;
}

export function parseConfig<Name extends ConfigName>(
  name: Name,
  text: string,
  file: string,
): ConfigResult<Config[Name]> {
  const schema = schemaOf(name);
  let document: Json5Document;
  try {
    document = parseJson5(text);
  } catch (error) {
    if (!(error instanceof JsonSyntaxError)) throw error;
    const problem = message(syntaxCodes[error.fault], { file, ...error.position }, { reason: error.message });
    return withoutFile(name, problem);
  }

  const written = document.value;
  const mistakes = (schema.safeParse(written, ONCE).error?.issues ?? []).map((issue) => ({
    at: issue.path,
    problem: describeWrongValue(issue, document, file),
  }));
  const unclear = describeUnclearClientAuth(document, file);
  const { accepted, removed } = acceptValidParts(schema, written);
  const warnings = findIgnoredSettings(written, accepted).map(({ path: remaining, reason }) => {
    const at = removed.reduceRight(beforeRemoval, remaining);
    const place = { file, ...document.locate(at) };
    return at.length === 1
      ? message('SPCO0011E', { ...place, point: settingName(at) })
      : message('SPCO3002W', { ...place, setting: settingName(at) }, { reason });
  });
  const json5Warnings = findJson5Warnings(text).map(({ line, reason }) =>
    message('SPCO3005W', { file, line }, { reason }),
  );
  // Closing comes last, or what it takes out of the config would be reported as ignored.
  const errors = mistakes.map(({ at, problem }) =>
    withOutcome(problem, failShut(name, accepted, removed.reduce(afterRemoval, at))),
  );
  return { config: accepted, messages: [...errors, ...warnings, ...unclear, ...json5Warnings] };
}

/** Takes wrong values out of `written` one at a time, until what is left passes. */
function acceptValidParts<Value>(
  schema: z.ZodType<Value>,
  written: unknown,
): { accepted: Value; removed: KeyPath[] } {
  const removed: KeyPath[] = [];
  for (;;) {
    const result = schema.safeParse(written, ONCE);
    if (result.success) return { accepted: result.data, removed };
    let wrong: KeyPath = result.error.issues[0]?.path ?? [];
    // A required key that is missing takes its whole entry with it.
    while (valueAt(written, wrong) === undefined) wrong = wrong.slice(0, -1);
    const parent = valueAt(written, wrong.slice(0, -1)) as object;
    const key = wrong.at(-1) as PropertyKey;
    if (Array.isArray(parent)) parent.splice(Number(key), 1);
    else Reflect.deleteProperty(parent, key);
    removed.push(wrong);
  }
}
