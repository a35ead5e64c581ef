import path from 'node:path';
import type { z } from 'zod';
import { reasonOf } from '../api/failure';
import { message, type Message } from '../api/message';
import { ifPresent } from '../support/files';
import { JsonSyntaxError, parseJson5, type Json5Document, type KeyPath } from '../support/json';
import { readText } from '../support/text';
import { findInertSettings, valueAt } from './inert-settings';
import { configSchemas, type Config, type ConfigName } from './schemas';

export interface ConfigReading<Value> {
  readonly config: Value;
  readonly messages: readonly Message[];
}

/** Never fails: whatever is wrong is reported and keeps its default, so the window can open and say so. */
export async function readConfig(directory: string): Promise<ConfigReading<Config>> {
  const names = Object.keys(configSchemas) as ConfigName[];
  const readings = await Promise.all(names.map((name) => readFile(name, directory)));
  return {
    config: Object.fromEntries(names.map((name, index) => [name, readings[index]?.config])) as Config,
    messages: readings.flatMap((reading) => reading.messages),
  };
}

async function readFile<Name extends ConfigName>(
  name: Name,
  directory: string,
): Promise<ConfigReading<Config[Name]>> {
  const file = path.join(directory, `${name}.config`);
  const schema = configSchemas[name] as unknown as z.ZodType<Config[Name]>;
  const defaults = schema.parse({});
  let document: Json5Document;
  try {
    document = parseJson5((await ifPresent(readText(file))) ?? '');
  } catch (error) {
    const evidence = { reason: reasonOf(error) };
    const problem =
      error instanceof JsonSyntaxError
        ? message('SPCO3000E', { file, ...error.position }, evidence)
        : message('SPCO3003E', { file }, evidence);
    return { config: defaults, messages: [problem] };
  }

  const report = (code: 'SPCO3001E' | 'SPCO3002W', at: KeyPath, reason?: string): Message =>
    message(code, { file, setting: settingName(at), ...document.locate(at) }, { reason });
  const written = document.value;
  const errors = (schema.safeParse(written).error?.issues ?? []).map((issue) =>
    report('SPCO3001E', issue.path, `${issue.message}.`),
  );
  const accepted = acceptValidParts(schema, written);
  const warnings = findInertSettings({ name, written, accepted, defaults }).map((inert) =>
    report('SPCO3002W', inert.path, inert.reason),
  );
  return { config: accepted, messages: [...errors, ...warnings] };
}

/** Takes wrong values out of `written` one at a time, until what is left passes. */
function acceptValidParts<Value>(schema: z.ZodType<Value>, written: unknown): Value {
  for (;;) {
    const result = schema.safeParse(written);
    if (result.success) return result.data;
    let wrong: KeyPath = result.error.issues[0]?.path ?? [];
    // A required key that is missing takes its whole entry with it.
    while (valueAt(written, wrong) === undefined) wrong = wrong.slice(0, -1);
    const parent = valueAt(written, wrong.slice(0, -1)) as object;
    const key = wrong.at(-1) as PropertyKey;
    if (Array.isArray(parent)) parent.splice(Number(key), 1);
    else Reflect.deleteProperty(parent, key);
  }
}

function settingName(at: KeyPath): string {
  return at
    .map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
    .join('')
    .slice(1);
}
