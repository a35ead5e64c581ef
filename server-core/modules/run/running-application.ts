import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Identity } from '../../api/application';
import { problemOf } from '../../api/failure';
import type { Message } from '../../api/message';
import type { RunSettings } from '../../api/run-settings';
import type { Limits } from '../../artifacts/limits';
import { headerIn, type WebSettings } from '../../artifacts/modular/model';
import type { RegionProxy } from '../../container/proxy/region-proxy';
import { StaticFiles } from '../../container/site/static-files';
import { unavailable } from '../../container/unavailable';
import type { WebHandler } from '../../container/web-handler';
import type { BundleRegion } from '../../regions/node/bundle-region';
import { never, unlessAborted } from '../../support/waiting';
import type { InstalledBundle } from '../install/installed-bundle';
import { isJava, needsJvm } from '../java/installations';
import type { JavaRun, Stop } from '../java/java-run';
import { refuseSettings, type JavaSystem } from '../java/java-system';
import type { Member, RevisionWiring } from '../provision/revision-wiring';
import type { StaticWars } from '../static-wars';
import { hasActivator, type Activators, type Starting } from './activators';
import type { ServiceBroker, Participant } from './service-broker';
import type { Lease, SharedBundles } from './shared-bundles';
import { WebModule } from './web-module';

export interface RunDependencies {
  readonly activators: Activators;
  readonly shared: SharedBundles;
  readonly broker: ServiceBroker;
  readonly java: JavaSystem;
  readonly staticWars: StaticWars;
  readonly limits: Limits;
}

export interface RunRequest extends Identity {
  readonly settings: RunSettings;
  /** The revisions whose services it is to take over. */
  readonly replaces: readonly string[];
  /** It replaces a whole application, which is never traded for part of one. */
  readonly requireAllModules: boolean;
  readonly signal: AbortSignal;
}

/** One revision's bundles, started in dependency order and stopped in reverse. */
export class RunningApplication {
  /** Why members of a plan that is not atomic did not start, by their place in its list of modules. */
  readonly moduleProblems = new Map<number, Message>();
  private readonly participant: Participant;
  private readonly webModules = new Map<Member, WebModule | RegionProxy>();
  private java?: JavaRun;
  private readonly leases: Lease[] = [];
  private readonly sockets = new Map<InstalledBundle, string>();
  /** In the order in which their starts ended, so that a bundle outlives those that waited for its services. */
  private readonly stops = new Set<Stop>();

  private constructor(
    private readonly request: RunRequest,
    private readonly wiring: RevisionWiring,
    private readonly region: BundleRegion | undefined,
    private readonly dependencies: RunDependencies,
  ) {
    const { revision: id, content } = wiring;
    const { type, replaces } = request;
    this.participant = {
      id,
      region,
      replaces,
      configurations: content.configurations,
      isOverriding: type === 'configuration',
    };
  }

  /** If it throws, nothing is left running. */
  static async start(
    request: RunRequest,
    wiring: RevisionWiring,
    cwd: string,
    dependencies: RunDependencies,
  ): Promise<RunningApplication> {
    const { name, version, settings, signal } = request;
    const traced = { name, version, levels: wiring.content.traceLevels };
    const needsRegion = wiring.content.members.some(({ installed }) => hasActivator(installed));
    if (!needsRegion && needsJvm(wiring)) refuseSettings(name, settings);
    const region = needsRegion ? await dependencies.activators.openRegion(traced, cwd, settings) : undefined;
    const application = new RunningApplication(request, wiring, region, dependencies);
    try {
      dependencies.broker.join(application.participant);
      await application.openWebModules();
      if (needsJvm(wiring)) await application.enterJvm();
      await application.startBundles(signal);
      await application.startServlets();
      return application;
    } catch (error) {
      await application.stop();
      throw error;
    }
  }

  /** It can't carry on without the repository bundles that it started, so their crash is its own. */
  get ended(): Promise<Message> {
    return Promise.race(
      [this.region ?? [], this.java ?? [], ...this.leases].flat().map(({ ended }) => ended),
    );
  }

  handlerAt(contextPath: string): WebHandler | undefined {
    const member = this.memberAt(contextPath);
    const problem = member && this.moduleProblems.get(member.module);
    return problem
      ? unavailable(
          `'${member.installed.bundle.name}' is not running. The log has the reason, as ${problem.code}.`,
        )
      : member && this.webModules.get(member);
  }

  accessLogAt(contextPath: string): string | undefined {
    return headerIn(this.memberAt(contextPath)?.installed.parts[0].facts.headers, 'Web-AccessLog');
  }

  takeOver(): void {
    this.dependencies.broker.takeOver(this.participant);
  }

  async drain(): Promise<void> {
    const webModules = [...this.webModules.values()];
    await Promise.all([
      this.dependencies.broker.withdraw(this.participant),
      ...webModules.map((each) => each.drain()),
    ]);
  }

  async drainSockets(): Promise<void> {
    await Promise.all([...this.webModules.values()].map((each) => each.drainSockets()));
  }

  async stop(forceStop?: AbortSignal): Promise<void> {
    const { broker } = this.dependencies;
    void broker.withdraw(this.participant);
    for (const each of this.webModules.values()) each.destroy();
    for (const stop of [...this.stops].reverse()) await stop(forceStop);
    await Promise.all([this.region?.close(forceStop), this.java?.close(forceStop)]);
    broker.leave(this.participant);
  }

  private memberAt(contextPath: string): Member | undefined {
    return this.wiring.content.members.find(({ web }) => web?.contextPath === contextPath);
  }

  private async openWebModules(): Promise<void> {
    const { region, wiring, dependencies } = this;
    for (const member of wiring.content.members) {
      const { installed, web } = member;
      if (!web || (isJava(installed) && web.documentRoot !== undefined)) continue;
      const isServing = (): boolean => region?.state.serving.includes(installed.id) ?? false;
      const listener = hasActivator(installed)
        ? { socketPath: dependencies.activators.newSocketPath(), isServing }
        : undefined;
      if (listener) this.sockets.set(installed, listener.socketPath);
      await this.documentsOf(installed, web).then(
        (documents) => this.webModules.set(member, new WebModule(documents, listener)),
        (error: unknown) => this.tolerate(member, error),
      );
    }
  }

  private async documentsOf(
    { content, parts, bundle }: InstalledBundle,
    web: WebSettings,
  ): Promise<StaticFiles | undefined> {
    if (web.documentRoot === undefined) return undefined;
    const { staticWars, limits } = this.dependencies;
    const root = path.join(content, web.documentRoot);
    if (parts[0].facts.type !== 'war' && !existsSync(path.join(root, 'WEB-INF', 'web.xml')))
      return StaticFiles.open(root);
    const context = { location: bundle.origin, limits, signal: this.request.signal };
    return staticWars.open(root, await staticWars.descriptorOf(root, context), context);
  }

  private async enterJvm(): Promise<void> {
    const { request, wiring, dependencies } = this;
    this.java = await dependencies.java.open({
      ...request,
      revision: wiring.revision,
      levels: wiring.content.traceLevels,
    });
    await this.java.install(wiring, request, request.signal);
  }

  private async startBundles(cancelled: AbortSignal): Promise<void> {
    const { wiring } = this;
    const failed = new AbortController();
    const signal = AbortSignal.any([cancelled, failed.signal]);
    const starts: Promise<void>[] = [];
    for (const installed of wiring.bundles.filter(
      (each) => hasActivator(each) || (this.java && isJava(each)),
    )) {
      const member = wiring.content.members.find((each) => each.installed === installed);
      // Another application's member runs there.
      if (!member && installed.repositoryStamp === undefined) continue;
      const { done, blocked } = isJava(installed)
        ? this.startJava(installed, member, signal)
        : member
          ? this.startMember(member)
          : this.startShared(installed);
      const ended = done.catch((error: unknown) => failed.abort(error));
      starts.push(ended);
      await unlessAborted(Promise.race([ended, blocked]), signal);
    }
    wiring.settleStart(true);
    await unlessAborted(Promise.all(starts), signal);
  }

  /** After every bundle, so that the services which they look for are there. */
  private async startServlets(): Promise<void> {
    for (const member of this.wiring.content.members) {
      const { installed, module, web: { contextPath, documentRoot } = {} } = member;
      if (
        !this.java ||
        !isJava(installed) ||
        !contextPath ||
        !documentRoot ||
        this.moduleProblems.has(module)
      )
        continue;
      const { id, bundle, content, parts } = installed;
      const web = {
        name: bundle.name,
        contextPath,
        content,
        documentRoot,
        bundle: id,
        isWar: parts[0].facts.type === 'war',
      };
      await this.java.serve(web, this.request.signal).then(
        ({ proxy, stop }) => {
          this.webModules.set(member, proxy);
          this.stops.add(stop);
        },
        (error: unknown) => this.tolerate(member, error),
      );
    }
  }

  private startJava(installed: InstalledBundle, member: Member | undefined, signal: AbortSignal): Starting {
    const done = (this.java as JavaRun).startBundle(installed, this.wiring, signal).then(
      (stop) => void this.stops.add(stop),
      (error: unknown) => this.tolerate(member, error),
    );
    return { done, blocked: never() };
  }

  private startMember(member: Member): Starting {
    const { activators } = this.dependencies;
    const { installed } = member;
    const region = this.region as BundleRegion;
    const stop: Stop = (forceStop) => activators.stop(region, installed, forceStop);
    const { done, blocked } = activators.start(region, installed, this.sockets.get(installed));
    const giveUp = (error: unknown): Promise<void> => {
      this.tolerate(member, error);
      return stop();
    };
    return { done: done.then(() => void this.stops.add(stop), giveUp), blocked };
  }

  /** Throws, unless the rest may run without that member. */
  private tolerate(member: Member | undefined, error: unknown): void {
    const { wiring, request } = this;
    if (!member || wiring.content.isAtomic || request.requireAllModules || request.signal.aborted)
      throw error;
    this.moduleProblems.set(member.module, problemOf(error));
  }

  private startShared(installed: InstalledBundle): Starting {
    const lease = this.dependencies.shared.lease(installed);
    this.leases.push(lease);
    this.stops.add((forceStop) => lease.release(forceStop));
    return lease;
  }
}
