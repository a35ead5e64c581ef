import { EventEmitter } from 'node:events';
import { message, type Message } from '../api/message';
import { describeActivity, stackOf, type RegionInfo } from '../api/regions';
import type { RegionProcess } from './node/region-process';

export type RegionLabel = Pick<RegionInfo, 'name' | 'version'>;

export interface ListedRegion {
  readonly info: RegionInfo;
  readonly process: RegionProcess;
}

/** The regions that are running. It emits `change` when the list does, and `report` when one sticks or comes free. */
export class RegionDirectory extends EventEmitter<{ change: []; report: [Message] }> {
  private readonly entries = new Map<RegionProcess, RegionLabel & Pick<RegionInfo, 'deadlock'>>();

  constructor(private readonly stuckSeconds: number) {
    super();
  }

  /** The oldest first. */
  get all(): ListedRegion[] {
    return [...this.entries].flatMap(([process, entry]) => {
      const { child, inspectorUrl } = process;
      return child.pid === undefined ? [] : { process, info: { ...entry, pid: child.pid, inspectorUrl } };
    });
  }

  add(region: RegionProcess, { name, version }: RegionLabel): void {
    const update = (deadlock?: Message): void => {
      this.entries.set(region, { name, version, deadlock });
      this.emit('change');
    };
    region.on('inspector', () => this.emit('change'));
    region.on('stuck', (activity) => {
      const reason = `'${name}' has been stuck for ${this.stuckSeconds} s, ${describeActivity(activity)}.`;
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
