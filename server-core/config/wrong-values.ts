import type { z } from 'zod';
import { message, type Message } from '../api/message';
import type { Json5Document } from './json5';
import { settingName, valueAt } from './key-path';

const LONGEST_VALUE = 60;

type Code = `SPCO000${0 | 1 | 4 | 5 | 6 | 7 | 8 | 9}E`;

/** Turns a schema's validation issue into a message, with the code that dm Server has for it. */
export function describeWrongValue(issue: z.core.$ZodIssue, document: Json5Document, file: string): Message {
  const place = { file, ...document.locate(issue.path) };
  if (issue.code === 'invalid_key') {
    const key = String(issue.path.at(-1));
    return message('SPCO0002E', { ...place, path: settingName(issue.path.slice(0, -1)), key });
  }
  const path = settingName(issue.path);
  const written = valueAt(document.value, issue.path);
  const code = codeOf(issue, written);
  const evidence = { reason: `${issue.message}.` };
  if (!code) return message('SPCO3001E', { ...place, setting: path }, evidence);
  const value = (typeof written === 'number' ? String(written) : JSON.stringify(written)).slice(
    0,
    LONGEST_VALUE,
  );
  return message(code, { ...place, path, value }, issue.code === 'invalid_type' ? {} : evidence);
}

/** Warns of each `clientAuth` that is none of its documented values, and that the schema therefore takes as `true`. */
export function describeUnclearClientAuth(document: Json5Document, file: string): Message[] {
  const list = ['servletContainer', 'connectors'];
  const connectors = valueAt(document.value, list);
  const clear: unknown[] = [undefined, true, 'true', false, 'false', 'want'];
  const reason = `'clientAuth' takes true, false or "want". This value counts as true, so every client must show a certificate.`;
  return (Array.isArray(connectors) ? connectors : [])
    .map((_connector, index) => [...list, index, 'clientAuth'])
    .filter((at) => !clear.includes(valueAt(document.value, at)))
    .map((at) => message('SPCO3005W', { file, line: document.locate(at).line }, { reason }));
}

function codeOf(issue: z.core.$ZodIssue, written: unknown): Code | undefined {
  const expected = issue.code === 'invalid_type' ? issue.expected : undefined;
  if (expected === 'array') return 'SPCO0000E';
  if (expected === 'object' || expected === 'record') return 'SPCO0001E';
  if (typeof written === 'object') return 'SPCO0004E';
  if (expected === 'number' || expected === 'int') return 'SPCO0006E';
  const isNumber = typeof written === 'number';
  if (issue.code === 'too_big' || issue.code === 'too_small') return isNumber ? 'SPCO0007E' : undefined;
  if (issue.code !== 'invalid_value') return undefined;
  if (issue.path.at(-1) !== 'version') return 'SPCO0005E';
  return isNumber ? 'SPCO0009E' : 'SPCO0008E';
}
