/** Jolokia's requests, as a URL or a POST's JSON gives them. */
import { z } from 'zod';
import { describeIssues } from '../../api/contract';
import { isContainer } from '../../support/objects';
import { Untyped } from '../mbeans/values';

/** A request that can't be served, with the status and the Java exception that Jolokia's clients expect. */
export class JolokiaError extends Error {
  constructor(
    readonly status: number,
    readonly errorType: string,
    reason: string,
  ) {
    super(reason);
  }
}

export function badRequest(reason: string): JolokiaError {
  return new JolokiaError(400, 'java.lang.IllegalArgumentException', reason);
}

const flag = z.union([z.boolean(), z.stringbool()]);
const count = z.coerce.number().int().min(0).default(0);

/** For `maxDepth` and `maxCollectionSize`, 0 is no limit. Unsupported options are ignored. */
const optionsSchema = z.object({
  maxDepth: count,
  maxCollectionSize: count,
  ignoreErrors: flag.default(false),
  canonicalNaming: flag.default(true),
  includeRequest: flag.default(true),
});

const mbean = z.string().min(1);
const path = z
  .string()
  .nullish()
  .transform((text) => splitPath(text ?? ''));

const requestSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('version') }),
  z.object({ type: z.literal('list'), path }),
  z.object({ type: z.literal('search'), mbean }),
  z.object({
    type: z.literal('read'),
    mbean,
    attribute: z.union([z.string(), z.array(z.string())]).nullish(),
    path,
  }),
  z.object({
    type: z.literal('write'),
    mbean,
    attribute: z.string(),
    value: z.custom((value) => value !== undefined, 'Expected a value'),
    path,
  }),
  z.object({
    type: z.literal('exec'),
    mbean,
    operation: z.string(),
    arguments: z.array(z.unknown()).nullish(),
    path,
  }),
  z.object({
    type: z.literal('notification'),
    command: z.enum(['register', 'unregister', 'add', 'remove', 'ping', 'list']),
    client: z.string().optional(),
    mode: z.literal('pull').optional(),
    mbean: mbean.optional(),
    filter: z.union([z.string().transform((one) => [one]), z.array(z.string())]).nullish(),
    handle: z.coerce.string().optional(),
    handback: z.unknown().optional(),
  }),
]);

export type Request = z.output<typeof requestSchema>;
export type RequestOf<Type extends Request['type']> = Extract<Request, { type: Type }>;
export type Options = z.output<typeof optionsSchema>;

/** A request's own `config` overrides the URL's query. */
export function checkRequest(written: unknown, query: object): { request: Request; options: Options } {
  const envelope = z.looseObject({
    type: z.string(),
    config: z.looseObject({}).optional(),
    target: z.undefined('There is no proxy mode').optional(),
  });
  const { type, config, ...rest } = checked(envelope, withoutNulls(written));
  return {
    request: checked(requestSchema, { ...rest, type: type.toLowerCase() }),
    options: checked(optionsSchema, { ...query, ...(withoutNulls(config) as object) }),
  };
}

/** Clients send null for what they leave out. Only a `value` to write can mean null itself. */
function withoutNulls(written: unknown): unknown {
  if (!isContainer(written) || Array.isArray(written)) return written;
  return Object.fromEntries(
    Object.entries(written).filter(([key, value]) => value !== null || key === 'value'),
  );
}

/** The request that the path of a GET stands for, such as `read/<mbean>/<attribute>/<inner path>`. */
export function requestAt(urlPath: string): object {
  const [written = 'version', ...parts] = splitPath(urlPath);
  const type = written.toLowerCase();
  const [mbean, member, ...rest] = parts;
  const joined = (inner: string[]): string | undefined =>
    inner.map((part) => part.replace(/[!/]/g, '!$&')).join('/') || undefined;
  switch (type) {
    case 'list':
      return { type, path: joined(parts) };
    case 'read':
      return {
        type,
        mbean,
        attribute: member?.includes(',') ? member.split(',') : member,
        path: joined(rest),
      };
    case 'write':
      return { type, mbean, attribute: member, value: rest.map(argumentOf)[0], path: joined(rest.slice(1)) };
    case 'exec':
      return { type, mbean, operation: member, arguments: rest.map(argumentOf) };
    case 'notification':
      throw badRequest('Send notification requests by POST.');
    default:
      return { type, mbean };
  }
}

function argumentOf(text: string): Untyped | null {
  return text === '[null]' ? null : new Untyped(text === '""' ? '' : text);
}

/** `!` escapes the character after it, so `!/` is a slash that does not separate. */
function splitPath(text: string): string[] {
  return (text.match(/(?:![^]?|[^/!])+/g) ?? []).map((part) => part.replace(/!([^])/g, '$1'));
}

function checked<Value>(schema: z.ZodType<Value>, written: unknown): Value {
  const parsed = schema.safeParse(written);
  if (!parsed.success) throw badRequest(describeIssues(parsed.error));
  return parsed.data;
}
