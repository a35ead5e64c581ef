/** Tells each application why its JVM has ended. */
import { stackOf } from '../../api/activity';
import { message, type Message } from '../../api/message';
import { withoutInternalFrames } from './faults';
import type { OwnedStack } from './protocol';

interface Named {
  readonly name: string;
}

/** A call of System.exit. */
export interface JvmExit<App> {
  readonly stack: OwnedStack;
  readonly app?: App;
}

interface JvmEnd {
  readonly status: string;
  /** The last lines that the process printed. */
  readonly output: string;
  readonly exit?: JvmExit<Named>;
  /** The application that most likely used up the memory, should the JVM have run out. */
  readonly heapUser?: Named;
}

export function whySharedJvmEnded(app: Named, end: JvmEnd): Message {
  const { status, exit, heapUser } = end;
  const application = app.name;
  if (exit?.app === app) return message('SPDE3086E', { application, status }, { detail: detailOf(end) });
  if (exit?.app) return message('SPDE3087E', { application, culprit: exit.app.name });
  const shortage = shortageIn(end.output);
  if (shortage && heapUser === app) {
    const reason = `The JVM that it shares ran out of ${shortage}; its limits are set in JAVA_OPTS.`;
    return message('SPDE3035E', { application }, { reason });
  }
  if (shortage) {
    const reason = heapUser && `The likely cause is '${heapUser.name}'.`;
    return message('SPDE3140E', { application, shortage }, { reason });
  }
  const reason = exit ? 'Shared code called System.exit.' : 'The JVM that it shares has ended.';
  return message('SPDE3032E', { application, status }, { reason, detail: detailOf(end) });
}

export function whyOwnJvmEnded(
  { name: application, memoryLimitMb }: Named & { readonly memoryLimitMb?: number },
  end: JvmEnd,
): Message {
  const shortage = shortageIn(end.output);
  if (shortage) {
    const limit = memoryLimitMb === undefined ? '' : ` Its limit is ${memoryLimitMb} MB.`;
    return message('SPDE3035E', { application }, { reason: `Its JVM ran out of ${shortage}.${limit}` });
  }
  const reason = end.exit && 'It called System.exit.';
  return message('SPDE3032E', { application, status: end.status }, { reason, detail: detailOf(end) });
}

function shortageIn(output: string): string | undefined {
  return /Terminating due to java\.lang\.OutOfMemoryError: (.*)/.exec(output)?.[1];
}

function detailOf({ exit, output }: JvmEnd): string {
  return exit ? stackOf({ state: 'busy', frames: withoutInternalFrames(exit.stack.frames) }) : output;
}
