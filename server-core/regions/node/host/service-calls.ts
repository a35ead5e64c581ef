/** Both ends of a call to a service in another region. */
import { deserialize, serialize } from 'node:v8';
import { reasonOf } from '../../../api/failure';
import type { Packed, ServiceCall, ServiceReply } from './protocol';

/** With no `member` this calls the service itself, and with no `args` it reads the member. */
export type Invoke = (member: string | undefined, args: unknown[] | undefined) => Promise<unknown>;

/** Members that `await` and JSON.stringify read from any object. They are not passed to the service. */
const PROBES = new Set(['then', 'toJSON']);

/** A proxy for a remote service. Each member can be called, as a method, or awaited, as a property. */
export function proxyFor(invoke: Invoke): object {
  const memberNamed = (member: string): object =>
    Object.assign((...args: unknown[]) => invoke(member, args), {
      then: (...handlers: Parameters<Promise<unknown>['then']>) =>
        invoke(member, undefined).then(...handlers),
    });
  return new Proxy(() => undefined, {
    get: (_target, key) => (typeof key === 'symbol' || PROBES.has(key) ? undefined : memberNamed(key)),
    apply: (_target, _self, args: unknown[]) => invoke(undefined, args),
  });
}

export function invokeOn(
  service: object,
  name: string,
  member: string | undefined,
  args: unknown[] | undefined,
): unknown {
  const target: unknown = member === undefined ? service : Reflect.get(service, member);
  if (!args) return target;
  if (typeof target === 'function') return Reflect.apply(target, service, args);
  throw new TypeError(
    member === undefined
      ? `The service '${name}' is not a function.`
      : `The service '${name}' has no method '${member}'.`,
  );
}

export async function answer(
  service: object,
  name: string,
  { member, args }: ServiceCall,
): Promise<ServiceReply> {
  try {
    return {
      value: pack(await invokeOn(service, name, member, args ? (unpack(args) as unknown[]) : undefined)),
    };
  } catch (error) {
    return { thrown: packError(error) };
  }
}

export function outcomeOf(reply: Exclude<ServiceReply, 'gone'>): unknown {
  if ('value' in reply) return unpack(reply.value);
  if ('lost' in reply) throw new Error(reply.lost);
  const [thrown, fields] = unpack(reply.thrown) as [unknown, object];
  throw thrown instanceof Error ? Object.assign(thrown, fields) : thrown;
}

export function pack(value: unknown): Packed {
  try {
    return serialize(value).toString('base64');
  } catch (error) {
    throw new TypeError(
      `Only data can pass to or from a service in another application: ${reasonOf(error)}`,
      { cause: error },
    );
  }
}

function unpack(packed: Packed): unknown {
  return deserialize(Buffer.from(packed, 'base64'));
}

/** A clone of an error drops its name and fields, such as `code`. */
function packError(error: unknown): Packed {
  try {
    return pack([error, error instanceof Error ? Object.assign({ name: error.name }, error) : {}]);
  } catch {
    return pack([new Error(reasonOf(error)), {}]);
  }
}
