/** dm Server follows a failure with a line that says what kind of work it ended. Scripts look for those. */
import { contextPathsOf } from '../api/application';
import { message, type Message } from '../api/message';
import { isCancelled, isTimeout, isUnresolved } from '../api/problem-checks';
import type { ApplicationRecord } from './storage/journal';

const changeCodes = {
  update: { timedOut: 'SPDE0032E', cancelled: 'SPDE0033E', failed: 'SPDE0034E' },
  refresh: { timedOut: 'SPDE0042E', cancelled: 'SPDE0043E', failed: 'SPDE0044E' },
} as const;

export function summaryOfChange(change: keyof typeof changeCodes, module: string, problem: Message): Message {
  const { timedOut, cancelled, failed } = changeCodes[change];
  if (isUnresolved(problem)) return message('SPDE0031E', { module });
  if (isTimeout(problem)) return message(timedOut, { module });
  return message(isCancelled(problem) ? cancelled : failed, { module });
}

/** A line for each context path that the application was to serve. `time` is the start's limit in seconds. */
export function summariesOfStart(record: ApplicationRecord, problem: Message, time: number): Message[] {
  const hasTimedOut = isTimeout(problem);
  return contextPathsOf(record).map((context) => {
    const webBundle = record.modules?.find(({ contextPath }) => contextPath === context);
    if (webBundle)
      return message(hasTimedOut ? 'SPWE1001E' : 'SPWE1000E', { context, bundle: webBundle.name, time });
    return message(hasTimedOut ? 'SPSC1004E' : 'SPSC1003E', {
      application: context,
      bundle: record.name,
      time,
    });
  });
}
