import { EventEmitter } from 'node:events';
import { describeActivity, stackOf, type Activity } from '../api/activity';
import { message, type Message } from '../api/message';
import type { HostedAppInfo, RegionInfo, Usage } from '../api/regions';
import type { SupervisedProcess } from './supervised-process';

export type RegionLabel = Pick<RegionInfo, 'name' | 'version'>;

export interface ObservedEvents {
  change: [];
  stuck: [Activity];
  unstuck: [];
}

/** A Node region or the JVM, as monitoring and dumps see it. */
export interface ObservedProcess {
  readonly child: SupervisedProcess;
  readonly inspectorUrl?: string;
  readonly guests?: readonly HostedAppInfo[];
  on(event: 'change' | 'unstuck', listener: () => void): unknown;
  on(event: 'stuck', listener: (activity: Activity) => void): unknown;
  removeAllListeners(): unknown;
  inspect(): Promise<Activity>;
  measure(): Promise<Usage | undefined>;
  /** Writes a heap snapshot to `stem` plus the extension of the process's own format. */
  snapshotHeap(stem: string): Promise<void>;
}

export interface ListedRegion {
  readonly info: RegionInfo;
  readonly process: ObservedProcess;
}

/** The running regions. Emits `change` when the list does, and `report` when one gets stuck or recovers. */
export class RegionDirectory extends EventEmitter<{ change: []; report: [Message] }> {
  private readonly entries = new Map<ObservedProcess, RegionLabel & Pick<RegionInfo, 'deadlock'>>();

  constructor(private readonly stuckSeconds: number) {
    super();
  }

  /** The oldest first. */
  get all(): ListedRegion[] {
    return [...this.entries].flatMap(([process, entry]) => {
      const { child, inspectorUrl, guests } = process;
      return child.pid === undefined
        ? []
        : { process, info: { ...entry, pid: child.pid, inspectorUrl, guests } };
    });
  }

  add(region: ObservedProcess, { name, version }: RegionLabel): void {
    const update = (deadlock?: Message): void => {
      this.entries.set(region, { name, version, deadlock });
      this.emit('change');
    };
    region.on('change', () => this.emit('change'));
    region.on('stuck', (activity) => {
      const lead =
        activity.state === 'deadlocked'
          ? 'The thread'
          : `'${name}' has been stuck for ${this.stuckSeconds} s,`;
      const reason = `${lead} ${describeActivity(activity)}.`;
      const deadlock = message('SPCC0000E', {}, { reason, detail: stackOf(activity) });
      update(deadlock);
      this.emit('report', deadlock);
    });
    region.on('unstuck', () => {
      update();
      this.emit('report', message('SPCC3000I', { application: name }));
    });
    void region.child.ended.then(() => {
      region.removeAllListeners();
      this.entries.delete(region);
      this.emit('change');
    });
    update();
  }
}
