import { useEffect, useState } from 'react';
import type { ParamsOf, ResultOf, ServerMethods } from '../../server-core/api/contract';
import type { Message } from '../../server-core/api/message';
import { backend } from '../backend';
import { poll } from './poll';

export interface Query<Value> {
  /** The value and the problem are both absent until the first answer. */
  readonly value?: Value;
  readonly problem?: Message;
  readonly reload: () => void;
}

interface RefetchOptions {
  /** Asks again this long after each answer. */
  readonly everyMs?: number;
  /** Asks again when this changes. */
  readonly on?: unknown;
}

/** Calls the server, unless there are no `params`. A result stands until the same query gives another. */
export function useQuery<Name extends keyof ServerMethods>(
  method: Name,
  params: ParamsOf<ServerMethods[Name]> | undefined,
  { everyMs, on }: RefetchOptions = {},
): Query<ResultOf<ServerMethods[Name]>> {
  const queryKey = params && JSON.stringify(params);
  const [reloadCount, setReloadCount] = useState(0);
  const [result, setResult] = useState<{
    queryKey: string;
    value?: ResultOf<ServerMethods[Name]>;
    problem?: Message;
  }>();
  useEffect(() => {
    if (!queryKey) return;
    return poll(
      () => backend.call(method, JSON.parse(queryKey) as ParamsOf<ServerMethods[Name]>),
      (outcome) => {
        setResult(outcome.ok ? { queryKey, value: outcome.value } : { queryKey, problem: outcome.problem });
        return everyMs;
      },
    );
  }, [method, queryKey, everyMs, on, reloadCount]);
  return { ...(result?.queryKey === queryKey && result), reload: () => setReloadCount((count) => count + 1) };
}
