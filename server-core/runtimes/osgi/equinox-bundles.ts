import pLimit from 'p-limit';
import { getOrAdd } from '../../api/collections';
import type { InstalledBundle } from '../../modules/install/installed-bundle';
import { findRetained } from '../../modules/install/retained';
import type { Installable } from '../../modules/java/installations';
import type { JvmProcess } from '../../regions/jvm/jvm-process';

/** A running revision's request that a bundle be started. */
export interface StartRequest {
  start(): Promise<void>;
  stop(forceStop?: AbortSignal): Promise<void>;
}

interface Activation {
  /** The last request started the bundle, unless the bundle is shared. */
  readonly requests: StartRequest[];
  readonly inTurn: ReturnType<typeof pLimit>;
}

/** Which running revisions need each bundle of one JVM installed, and which need it started. */
export class EquinoxBundles {
  private readonly holders = new Map<string, Set<object>>();
  private readonly installed = new Map<string, InstalledBundle>();
  private readonly activations = new Map<string, Activation>();
  private readonly inTurn = pLimit(1);

  constructor(private readonly process: JvmProcess) {}

  hold(holder: object, bundles: readonly Installable[]): Promise<void> {
    return this.inTurn(async () => {
      const missing = bundles.filter(({ id }) => !this.holders.has(id));
      const installations = [];
      for (const each of missing) installations.push(await each.prepare());
      if (missing.length > 0) await this.process.host.install(installations);
      for (const { id, installed } of bundles) {
        this.holders.set(id, (this.holders.get(id) ?? new Set()).add(holder));
        if (installed) this.installed.set(id, installed);
      }
    });
  }

  isHeldOnlyBy(holder: object, id: string): boolean {
    const holders = this.holders.get(id);
    return holders?.size === 1 && holders.has(holder);
  }

  release(holder: object): Promise<void> {
    return this.inTurn(async () => {
      for (const holders of this.holders.values()) holders.delete(holder);
      const isFree = (id: string): boolean => this.holders.get(id)?.size === 0;
      const all = [...this.installed.values()];
      const retained = findRetained(
        all.filter(({ id }) => !isFree(id)),
        all.filter(({ id }) => isFree(id)),
      );
      const kept = new Set([...retained].map(({ id }) => id));
      const unused = [...this.holders.keys()].filter((id) => isFree(id) && !kept.has(id));
      for (const id of unused) {
        this.holders.delete(id);
        this.installed.delete(id);
        this.activations.delete(id);
      }
      if (unused.length > 0) await this.process.host.uninstall(unused);
    });
  }

  /**
   * A shared bundle starts for its first request. An application's own has a second request only during a restart, and is
   * then stopped and started in place, since other bundles may be wired to its classes.
   */
  requestStart(id: string, request: StartRequest, isShared: boolean): Promise<void> {
    const { requests, inTurn } = this.activationOf(id);
    return inTurn(async () => {
      const earlier = requests.at(-1);
      if (!isShared) await earlier?.stop();
      try {
        if (!isShared || !earlier) await request.start();
        requests.push(request);
      } catch (error) {
        await earlier?.start().catch(() => undefined);
        throw error;
      }
    });
  }

  /** If a restart is given up, the revision that it was to replace gets the bundle back. */
  withdrawRequest(
    id: string,
    request: StartRequest,
    isShared: boolean,
    forceStop?: AbortSignal,
  ): Promise<void> {
    const { requests, inTurn } = this.activationOf(id);
    return inTurn(async () => {
      const index = requests.indexOf(request);
      if (index < 0) return;
      requests.splice(index, 1);
      if (isShared ? requests.length > 0 : index < requests.length) return;
      await request.stop(forceStop);
      await requests
        .at(-1)
        ?.start()
        .catch(() => undefined);
    });
  }

  private activationOf(id: string): Activation {
    return getOrAdd(this.activations, id, () => ({ requests: [], inTurn: pLimit(1) }));
  }
}
