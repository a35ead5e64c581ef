import { useEffect, useState } from 'react';
import type { ParamsOf, ResultOf, ServerMethods } from '../../server-core/api/contract';
import type { Message } from '../../server-core/api/message';
import { backend } from '../backend';

export interface Query<Value> {
  /** Both are absent until the first answer. */
  readonly value?: Value;
  readonly problem?: Message;
  readonly reload: () => void;
}

interface Renewal {
  /** Asks again this long after each answer. */
  readonly everyMs?: number;
  /** Asks again when this changes. */
  readonly on?: unknown;
}

/** Asks the server, unless there are no `params`. An earlier answer to the same question stands until the next. */
export function useQuery<Name extends keyof ServerMethods>(
  method: Name,
  params: ParamsOf<ServerMethods[Name]> | undefined,
  { everyMs, on }: Renewal = {},
): Query<ResultOf<ServerMethods[Name]>> {
  const question = params && JSON.stringify(params);
  const [round, setRound] = useState(0);
  const [answer, setAnswer] = useState<{
    question: string;
    value?: ResultOf<ServerMethods[Name]>;
    problem?: Message;
  }>();
  useEffect(() => {
    if (!question) return;
    let isWanted = true;
    let timer: number | undefined;
    const ask = async (): Promise<void> => {
      const outcome = await backend.call(method, JSON.parse(question) as ParamsOf<ServerMethods[Name]>);
      if (!isWanted) return;
      setAnswer(outcome.ok ? { question, value: outcome.value } : { question, problem: outcome.problem });
      if (everyMs !== undefined) timer = window.setTimeout(() => void ask(), everyMs);
    };
    void ask();
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [method, question, everyMs, on, round]);
  return { ...(answer?.question === question && answer), reload: () => setRound((count) => count + 1) };
}
