import { EventEmitter } from 'node:events';
import type { Services } from '../api/bundles';
import type { HostedMBean, MBeanEvent } from '../api/mbeans';
import type { Configuration } from '../artifacts/modular/model';
import type { BundleRegion } from '../regions/node/bundle-region';
import type { ServiceCall, ServiceReply, SharedState } from '../regions/node/host/protocol';
import { Background } from '../support/waiting';
import { hostedMBean } from './hosted-mbean';

/** An application, or a repository bundle with an activator, as the others see it. */
export interface Participant {
  /** Its revision, if it is an application. */
  readonly id: string;
  readonly region?: BundleRegion;
  readonly configurations: readonly Configuration[];
  /** A `.properties` file that was deployed on its own overrides those that came in an application. */
  readonly isOverriding: boolean;
  /** It never sees these, and the others see it only once it takes over from them. */
  readonly replaces: readonly string[];
}

interface ParticipantState {
  isPublic: boolean;
  /** What it was last told, in JSON. */
  told?: string;
  readonly calls: Background;
}

/** Carries global services, configurations and MBeans between regions. It emits `change` when those may have. */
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

  /** In one step, so that no consumer is without a provider in between. */
  takeOver(successor: Participant): void {
    for (const [participant, state] of this.participants)
      state.isPublic =
        participant === successor || (state.isPublic && !successor.replaces.includes(participant.id));
    this.broadcast();
  }

  /** Hides it from the others. Settles when the calls that it has taken are answered. */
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

  private get visible(): Participant[] {
    return [...this.participants].filter(([, { isPublic }]) => isPublic).map(([participant]) => participant);
  }

  private broadcast(): void {
    for (const [participant, state] of this.participants) {
      if (!participant.region) continue;
      const sharedState = this.sharedStateFor(participant);
      const json = JSON.stringify(sharedState);
      if (json !== state.told) participant.region.update(sharedState);
      state.told = json;
    }
    this.emit('change');
  }

  private sharedStateFor(viewer: Participant): SharedState {
    const others = this.visible.filter(
      (other) =>
        other !== viewer && !viewer.replaces.includes(other.id) && !other.replaces.includes(viewer.id),
    );
    // Of several with one name, the last counts.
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
