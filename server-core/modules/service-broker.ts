import { EventEmitter } from 'node:events';
import type { Services } from '../api/bundles';
import type { HostedMBean, MBeanEvent } from '../api/mbeans';
import type { Configuration } from '../artifacts/modular/model';
import type { BundleRegion } from '../regions/node/bundle-region';
import type { ServiceCall, ServiceReply, SharedState } from '../regions/node/host/protocol';
import { Background } from '../support/waiting';
import { hostedMBean } from './hosted-mbean';

/** An application, or a repository bundle with an activator, as other participants see it. */
export interface Participant {
  /** The revision's id, if the participant is an application. */
  readonly id: string;
  readonly region?: BundleRegion;
  readonly configurations: readonly Configuration[];
  /** A `.properties` file that was deployed on its own overrides those that came in an application. */
  readonly isOverriding: boolean;
  /**
   * The ids of the participants that this one replaces. It never sees them, and the others see it only once
   * it takes over.
   */
  readonly replaces: readonly string[];
}

interface ParticipantState {
  isPublic: boolean;
  /** The shared state that was last sent to the participant's region, as JSON. */
  lastSent?: string;
  readonly calls: Background;
}

/**
 * Carries global services, configurations and MBeans between regions. Emits `change` when any of those may
 * have changed.
 */
export class ServiceBroker extends EventEmitter<{ change: []; notification: [MBeanEvent] }> {
  private readonly participants = new Map<Participant, ParticipantState>();

  join(participant: Participant): void {
    this.participants.set(participant, {
      isPublic: participant.replaces.length === 0,
      calls: new Background(() => undefined),
    });
    participant.region
      ?.on('change', () => this.broadcast())
      .on('notification', (event) => this.emit('notification', event));
    this.broadcast();
  }

  /**
   * Shows the successor and hides those it replaces in one step, so no consumer is left without a provider.
   */
  takeOver(successor: Participant): void {
    for (const [participant, state] of this.participants)
      state.isPublic =
        participant === successor || (state.isPublic && !successor.replaces.includes(participant.id));
    this.broadcast();
  }

  /** Hides the participant from the others. Settles when its service calls in progress are answered. */
  async withdraw(participant: Participant): Promise<void> {
    const state = this.participants.get(participant);
    if (state) state.isPublic = false;
    this.broadcast();
    await state?.calls.idle();
  }

  leave(participant: Participant): void {
    this.participants.delete(participant);
    this.broadcast();
  }

  readonly callService = async (call: ServiceCall): Promise<ServiceReply> => {
    for (const [{ region }, { isPublic, calls }] of this.participants) {
      if (!isPublic || !region?.state.services.some(({ id }) => id === call.serviceId)) continue;
      const reply = region.callService(call);
      calls.run(reply);
      return reply;
    }
    return 'gone';
  };

  get mbeans(): HostedMBean[] {
    return this.visible.flatMap(
      ({ region }) => region?.state.mbeans.map((name) => hostedMBean(region, name)) ?? [],
    );
  }

  get services(): Services {
    return {
      registered: this.visible.flatMap(({ region }) => region?.state.registered ?? []),
      used: this.visible.flatMap(({ region }) => region?.state.uses ?? []),
      awaited: [...this.participants.keys()].flatMap(({ region }) => region?.state.waits ?? []),
    };
  }

  get configurations(): Configuration[] {
    return this.visible.flatMap(({ configurations }) => configurations);
  }

  /**
   * One configuration for each pid, for the JVM, where all applications share them. Those of a revision count from
   * before its bundles start until after they stop, and the revision that started last wins.
   */
  get sharedConfigurations(): Configuration[] {
    const all = [...this.participants.keys()];
    const weakestFirst = [...all, ...all.filter(({ isOverriding }) => isOverriding)];
    const byPid = weakestFirst.flatMap(({ configurations }) =>
      configurations.map((each) => [each.pid, each] as const),
    );
    return [...new Map(byPid).values()];
  }

  private get visible(): Participant[] {
    return [...this.participants].filter(([, { isPublic }]) => isPublic).map(([participant]) => participant);
  }

  private broadcast(): void {
    for (const [participant, state] of this.participants) {
      if (!participant.region) continue;
      const sharedState = this.sharedStateFor(participant);
      const json = JSON.stringify(sharedState);
      if (json !== state.lastSent) participant.region.update(sharedState);
      state.lastSent = json;
    }
    this.emit('change');
  }

  private sharedStateFor(viewer: Participant): SharedState {
    const others = this.visible.filter(
      (other) =>
        other !== viewer && !viewer.replaces.includes(other.id) && !other.replaces.includes(viewer.id),
    );
    // Of several configurations with one pid, the last wins.
    const weakestFirst = [...others, viewer, ...others.filter(({ isOverriding }) => isOverriding)];
    const configurations = weakestFirst.flatMap((each) =>
      each.configurations.map(({ pid, values }) => [pid, values] as const),
    );
    return {
      services: others.flatMap(({ region }) => region?.state.services ?? []),
      configurations: [...new Map(configurations)],
    };
  }
}
