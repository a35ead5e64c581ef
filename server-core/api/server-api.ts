import type { ApplicationInfo } from './application';
import type { Act, Call, ServerMethods } from './contract';
import { valueOf, type Outcome } from './failure';
import type { Follower } from './server-state';

/** The server as one kind of client sees it. IPC and HTTP are thin adapters over this. */
export interface ServerApi {
  /** Takes a method of the contract, and arguments that have not been checked. */
  call(method: string, params: unknown): Promise<Outcome<unknown>>;
  /** Takes the arguments of `uploadParams`, not yet checked. */
  upload(params: unknown, bytes: AsyncIterable<Uint8Array>): Promise<Outcome<ApplicationInfo>>;
  /** Keeps an upload for a while, and gives its path, for the methods that take one. */
  stage(params: unknown, bytes: AsyncIterable<Uint8Array>): Promise<Outcome<string>>;
  /** Returns a function that stops the updates. */
  follow(follower: Follower): () => void;
}

/** For adapters in the server's own process. */
export function actThrough(api: ServerApi): Act<ServerMethods> {
  const call = api.call.bind(api) as Call<ServerMethods>;
  return async (method, params) => valueOf(await call(method, params));
}
