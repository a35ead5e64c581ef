import { closeSync, openSync, writeFileSync } from 'node:fs';
import { Session, type Debugger } from 'node:inspector';
import pLimit from 'p-limit';
import { tally, type Activity, type StackFrame } from '../../../api/activity';
import { waitAtMost } from '../../../support/waiting';
import type { MainThreadFunctions } from './protocol';

/** An event loop that takes longer than this to answer counts as busy. */
const TURN_MS = 200;
const INTERRUPT_MS = 1500;
const MOST_FRAMES = 50;
/** The region's own pipes and ports. */
const OUR_RESOURCE = /^(PipeWrap|MessagePort)$/;

/** The region's main thread, seen from the watchdog. The inspector reaches it even in an endless loop. */
export class MainThread {
  /** Inspector sessions take turns, since a second would mistake the first one's pause for a debugger's. */
  private readonly oneAtATime = pLimit(1);

  constructor(
    private readonly functions: {
      listResources(): Promise<ReturnType<MainThreadFunctions['listResources']>>;
    },
  ) {}

  async inspect(): Promise<Activity> {
    let idle: Activity | undefined;
    const answered = this.functions.listResources().then((resources) => {
      idle = { state: 'idle', waitsOn: tally(resources.filter((each) => !OUR_RESOURCE.test(each))) };
    });
    await waitAtMost(answered, TURN_MS);
    if (idle) return idle;
    const interrupted = await this.withSession((session) => interrupt(session, answered));
    return (interrupted.state === 'blocked' ? (idle as Activity | undefined) : undefined) ?? interrupted;
  }

  snapshotHeap(file: string): Promise<void> {
    return this.withSession(async (session) => {
      const handle = openSync(file, 'w', 0o600);
      try {
        await new Promise<void>((resolve, reject) => {
          session.on('HeapProfiler.addHeapSnapshotChunk', ({ params }) => {
            try {
              writeFileSync(handle, params.chunk);
            } catch (error) {
              reject(new Error('Cannot write the heap snapshot.', { cause: error }));
            }
          });
          session.post('HeapProfiler.takeHeapSnapshot', (error) => (error ? reject(error) : resolve()));
        });
      } finally {
        closeSync(handle);
      }
    });
  }

  private withSession<Result>(use: (session: Session) => Promise<Result>): Promise<Result> {
    return this.oneAtATime(async () => {
      const session = new Session();
      session.connectToMainThread();
      try {
        return await use(session);
      } finally {
        // Disconnecting also ends a pause, unless a debugger is holding it.
        session.removeAllListeners().disconnect();
      }
    });
  }
}

async function interrupt(session: Session, hasTurned: Promise<unknown>): Promise<Activity> {
  const urls = new Map<string, string>();
  let activity: Activity = { state: 'blocked' };
  let hasAsked = false;
  const frameOf = ({ functionName, location }: Debugger.CallFrame): StackFrame => ({
    function: functionName,
    file: urls.get(location.scriptId) ?? '',
    line: location.lineNumber + 1,
    column: (location.columnNumber ?? 0) + 1,
  });
  const paused = new Promise<void>((resolve) => {
    session.on('Debugger.scriptParsed', ({ params }) => urls.set(params.scriptId, params.url));
    // A pause that is already under way is reported as soon as the debugger is enabled.
    session.on('Debugger.paused', ({ params }) => {
      activity = {
        state: hasAsked ? 'busy' : 'paused',
        frames: params.callFrames.slice(0, MOST_FRAMES).map(frameOf),
      };
      resolve();
    });
  });
  session.post('Debugger.enable', (error) => {
    if (error || activity.state === 'paused') return;
    hasAsked = true;
    session.post('Debugger.pause');
  });
  await waitAtMost(Promise.race([paused, hasTurned]), INTERRUPT_MS);
  return activity;
}
