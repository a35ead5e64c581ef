import type { Inserts, LogCode } from './log-codes/catalogue';
import { explain, message, type Evidence, type Message } from './message';

/** An expected failure, on its way up to the API. Anything else that is thrown is a bug. */
export class Failure extends Error {
  constructor(readonly problem: Message) {
    super(`<${problem.code}> ${explain(problem).message}`);
  }
}

/** A failure that the list of deployments shows, so that a client need not show it a second time. */
export class ListedFailure extends Failure {}

export function failure<Code extends LogCode>(
  code: Code,
  inserts: Inserts<Code>,
  evidence?: Evidence,
): Failure {
  return new Failure(message(code, inserts, evidence));
}

/** Adds a sentence to the problem's reason. */
export function withRemark(problem: Message, remark: string | undefined): Message {
  if (!remark) return problem;
  const reason = problem.reason?.replace(/(?<![.!?…])$/, '.');
  return { ...problem, reason: reason ? `${reason} ${remark}` : remark };
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** As `reasonOf`, but a failure's sentence comes without its code. */
export function sentenceOf(error: unknown): string {
  return error instanceof Failure ? explain(error.problem).message : reasonOf(error);
}

export function problemOf(error: unknown): Message {
  if (error instanceof Failure) return error.problem;
  const detail = error instanceof Error ? error.stack : undefined;
  return message('SPKE3000E', {}, { reason: reasonOf(error), detail });
}

export type Outcome<Value> =
  | { readonly ok: true; readonly value: Value }
  | { readonly ok: false; readonly problem: Message; /** See `ListedFailure`. */ readonly isListed?: true };

export async function outcomeOf<Value>(work: () => Promise<Value> | Value): Promise<Outcome<Value>> {
  try {
    return { ok: true, value: await work() };
  } catch (error) {
    return {
      ok: false,
      problem: problemOf(error),
      ...(error instanceof ListedFailure && { isListed: true }),
    };
  }
}

export function valueOf<Value>(outcome: Outcome<Value>): Value {
  if (!outcome.ok) throw new Failure(outcome.problem);
  return outcome.value;
}
