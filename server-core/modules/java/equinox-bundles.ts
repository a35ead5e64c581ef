import pLimit from 'p-limit';
import type { JvmProcess } from '../../regions/jvm/jvm-process';
import type { Installable } from './installations';

/** One run's wish that a bundle be started. */
export interface StartRequest {
  start(): Promise<void>;
  stop(forceStop?: AbortSignal): Promise<void>;
}

interface Activation {
  /** The last one has started it, unless it is shared. */
  readonly claims: StartRequest[];
  readonly inTurn: ReturnType<typeof pLimit>;
}

/** Which runs need each bundle of one JVM installed, and which need it started. */
export class EquinoxBundles {
  private readonly holders = new Map<string, Set<object>>();
  private readonly activations = new Map<string, Activation>();
  private readonly inTurn = pLimit(1);

  constructor(private readonly process: JvmProcess) {}

  hold(holder: object, bundles: readonly Installable[]): Promise<void> {
    return this.inTurn(async () => {
      const missing = bundles.filter(({ id }) => !this.holders.has(id));
      const installations = [];
      for (const each of missing) installations.push(await each.prepare());
      if (missing.length > 0) await this.process.host.install(installations);
      for (const { id } of bundles) this.holders.set(id, (this.holders.get(id) ?? new Set()).add(holder));
    });
  }

  release(holder: object): Promise<void> {
    return this.inTurn(async () => {
      const unused = [...this.holders]
        .filter(([, holders]) => holders.delete(holder) && holders.size === 0)
        .map(([id]) => id);
      for (const id of unused) {
        this.holders.delete(id);
        this.activations.delete(id);
      }
      if (unused.length > 0) await this.process.host.uninstall(unused);
    });
  }

  /**
   * A shared bundle starts for its first claim. An application's own has a second claim only during a restart, and is
   * then stopped and started in place, since other bundles may be wired to its classes.
   */
  claim(id: string, claim: StartRequest, isShared: boolean): Promise<void> {
    const { claims, inTurn } = this.activationOf(id);
    return inTurn(async () => {
      const earlier = claims.at(-1);
      if (!isShared) await earlier?.stop();
      try {
        if (!isShared || !earlier) await claim.start();
        claims.push(claim);
      } catch (error) {
        await earlier?.start().catch(() => undefined);
        throw error;
      }
    });
  }

  /** If a restart is given up, the run that it was to replace gets the bundle back. */
  giveUp(id: string, claim: StartRequest, isShared: boolean, forceStop?: AbortSignal): Promise<void> {
    const { claims, inTurn } = this.activationOf(id);
    return inTurn(async () => {
      const place = claims.indexOf(claim);
      if (place < 0) return;
      claims.splice(place, 1);
      if (isShared ? claims.length > 0 : place < claims.length) return;
      await claim.stop(forceStop);
      await claims
        .at(-1)
        ?.start()
        .catch(() => undefined);
    });
  }

  private activationOf(id: string): Activation {
    const activation = this.activations.get(id) ?? { claims: [], inTurn: pLimit(1) };
    this.activations.set(id, activation);
    return activation;
  }
}
