import { existsSync } from 'node:fs';
import path from 'node:path';
import { failure, problemOf, reasonOf } from '../../api/failure';
import type { Message } from '../../api/message';
import type { WebSettings } from '../../artifacts/modular/model';
import type { RegionProxy } from '../../container/proxy/region-proxy';
import { StaticFiles } from '../../container/site/static-files';
import { unavailable } from '../../container/unavailable';
import type { WebHandler } from '../../container/web-handler';
import type { InstalledBundle } from '../../modules/install/installed-bundle';
import { springModuleOf } from '../../modules/java/contexts';
import { isJava, needsJvm } from '../../modules/java/installations';
import { ownBundlesOf, type Member, type RevisionWiring } from '../../modules/provision/revision-wiring';
import type { Participant, ServiceBroker } from '../../modules/service-broker';
import type { BundleRegion } from '../../regions/node/bundle-region';
import type { DisposableStore, Dispose } from '../../support/disposable-store';
import { unlessAborted, waitAtMost } from '../../support/waiting';
import { refuseSettings } from '../common/application-jvms';
import type { StaticWars } from '../common/static-wars';
import type { RunningRevision, StartContext } from '../runtime';
import { hasActivator, type Activators } from './activators';
import type { JavaBundles } from './java-bundles';
import { showWaits } from './service-waits';
import type { Lease, SharedBundles } from './shared-bundles';
import { StartSequence, type Starting } from './start-sequence';
import { WebModule } from './web-module';

const CONFIGURE_MS = 5000;

export interface RunDependencies {
  readonly activators: Activators;
  readonly shared: SharedBundles;
  readonly broker: ServiceBroker;
  readonly staticWars: StaticWars;
  readonly openJavaBundles: (wiring: RevisionWiring, context: StartContext) => Promise<JavaBundles>;
  /** Settles once the JVM, if one runs bundles, has the configurations as they now are. */
  readonly flushConfigurations: () => Promise<void>;
}

/** One revision's bundles, started in dependency order and stopped in reverse. */
export class RunningApplication implements RunningRevision {
  /** Why members of a plan that is not atomic did not start, by their index in its list of modules. */
  readonly moduleProblems = new Map<number, Message>();
  private readonly participant: Participant;
  private readonly webModules = new Map<Member, WebModule | RegionProxy>();
  private java?: JavaBundles;
  private readonly leases: Lease[] = [];
  private readonly sockets = new Map<InstalledBundle, string>();
  /** Filled in the order in which starts end, so that a bundle outlives those that waited for its services. */
  private readonly startedModules: DisposableStore;

  private constructor(
    private readonly wiring: RevisionWiring,
    private readonly context: StartContext,
    private readonly region: BundleRegion | undefined,
    private readonly dependencies: RunDependencies,
  ) {
    const { broker } = dependencies;
    const { application, replaces, resources } = context;
    const participant = (this.participant = {
      id: wiring.revision,
      region,
      replaces,
      configurations: wiring.content.configurations,
      isOverriding: application.type === 'configuration',
    });
    // A stop goes through these four resources from the last to the first.
    resources.add(async (forceStop) => {
      broker.leave(participant);
      await waitAtMost(this.publishConfigurations(), CONFIGURE_MS, forceStop);
    });
    resources.add((forceStop) => Promise.all([region?.close(forceStop), this.java?.close(forceStop)]));
    this.startedModules = resources.addStore();
    resources.add(() => this.disconnect());
  }

  static async start(
    wiring: RevisionWiring,
    context: StartContext,
    dependencies: RunDependencies,
  ): Promise<RunningApplication> {
    const {
      application: { name, version },
      revision,
      settings,
    } = context;
    const traced = { name, version, levels: wiring.content.traceLevels };
    const needsRegion = ownBundlesOf(wiring).some(hasActivator);
    if (!needsRegion && needsJvm(wiring)) refuseSettings(name, settings);
    const env = { DM_DATA_DIR: context.dataDirectory, ...settings.env };
    const region = needsRegion
      ? await dependencies.activators.openRegion(traced, revision.content, { ...settings, env })
      : undefined;
    const application = new RunningApplication(wiring, context, region, dependencies);
    dependencies.broker.join(application.participant);
    await application.openWebModules();
    if (needsJvm(wiring)) await application.enterJvm();
    else await unlessAborted(application.publishConfigurations(), context.signal);
    const processes = { region, jvm: application.java?.application.handle.process };
    const stopShowing = showWaits(wiring.bundles, processes, context.onProgress);
    await application.startModules().finally(stopShowing);
    application.java?.application.finishStart();
    application.java?.warnings.forEach(context.warn);
    return application;
  }

  /** The application can't carry on without the repository bundles that it started, so their crash is its own. */
  get ended(): Promise<Message> {
    return Promise.race(
      [this.region ?? [], this.java?.application ?? [], ...this.leases].flat().map(({ ended }) => ended),
    );
  }

  get hasOwnProcess(): boolean {
    return this.region !== undefined;
  }

  async findExclusiveUse(isRestart: boolean): Promise<string | undefined> {
    return this.region?.exclusiveUse ?? this.java?.findExclusiveUse(isRestart);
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
    return this.memberAt(contextPath)?.installed.header('Web-AccessLog');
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

  /** Hides the services from other applications, and cuts the connections that are still open. */
  private disconnect(): void {
    void this.dependencies.broker.withdraw(this.participant);
    for (const each of this.webModules.values()) each.destroy();
  }

  private memberAt(contextPath: string): Member | undefined {
    return this.wiring.content.members.find(({ web }) => web?.contextPath === contextPath);
  }

  private async openWebModules(): Promise<void> {
    const { region, wiring } = this;
    const { activators } = this.dependencies;
    for (const member of wiring.content.members) {
      const { installed, web } = member;
      if (!web || isForTomcat(member)) continue;
      const isServing = (): boolean => region?.state.serving.includes(installed.id) ?? false;
      const listener = hasActivator(installed)
        ? { socketPath: activators.newSocketPath(), isServing }
        : undefined;
      if (listener) this.sockets.set(installed, listener.socketPath);
      await this.documentsOf(installed, web).then(
        (documents) => this.webModules.set(member, new WebModule(documents, listener)),
        (error: unknown) => this.tolerate(member, error),
      );
    }
  }

  private async documentsOf(
    { content, facts, bundle }: InstalledBundle,
    web: WebSettings,
  ): Promise<StaticFiles | undefined> {
    if (web.documentRoot === undefined) return undefined;
    const { staticWars } = this.dependencies;
    const { limits, signal } = this.context;
    const root = path.join(content, web.documentRoot);
    if (facts.type !== 'war' && !existsSync(path.join(root, 'WEB-INF', 'web.xml')))
      return StaticFiles.open(root);
    const context = { location: bundle.origin, limits, signal };
    return staticWars.open(root, await staticWars.descriptorOf(root, context), context);
  }

  private async enterJvm(): Promise<void> {
    const { wiring, context } = this;
    this.java = await this.dependencies.openJavaBundles(wiring, context);
    await this.java.install(context.application, context.signal);
  }

  private async publishConfigurations(): Promise<void> {
    if (this.participant.configurations.length === 0) return;
    await this.dependencies.flushConfigurations().catch((error: unknown) => {
      throw failure('SPDE3135E', { application: this.context.application.name }, { reason: reasonOf(error) });
    });
  }

  private async startModules(): Promise<void> {
    const { wiring } = this;
    const sequence = new StartSequence(this.context.signal);
    for (const installed of wiring.bundles) await sequence.add(this.startBundle(installed, sequence.signal));
    wiring.settleStart(true);
    // A web module's context may publish services. Other servlets come last, so that those they look for are there.
    const servlets = wiring.content.members.filter(isForTomcat);
    const springModules = servlets.filter(({ installed }) => springModuleOf(installed));
    for (const group of [springModules, servlets.filter((each) => !springModules.includes(each))]) {
      for (const member of group) await sequence.add(this.startServlets(member, sequence.signal));
      await sequence.untilDone();
    }
  }

  private startBundle(installed: InstalledBundle, signal: AbortSignal): Starting | undefined {
    const { wiring, java } = this;
    const member = wiring.content.members.find((each) => each.installed === installed);
    const isShared = installed.isDependency;
    // A member of another application is started by that application.
    if (installed.isExtension || (!member && !isShared)) return undefined;
    if (hasActivator(installed))
      return member && !isShared ? this.startMember(member) : this.startShared(installed);
    if (!java || !isJava(installed)) return undefined;
    const { done, blocked } = java.start(installed, this.startedModules, signal);
    return { done: done.catch((error: unknown) => this.tolerate(member, error)), blocked };
  }

  private startServlets(member: Member, signal: AbortSignal): Starting | undefined {
    const { installed, module, web } = member;
    if (!this.java || !web || this.moduleProblems.has(module)) return undefined;
    const { done, blocked } = this.java.serve(installed, web, this.startedModules, signal);
    return {
      done: done.then(
        (proxy) => void this.webModules.set(member, proxy),
        (error: unknown) => this.tolerate(member, error),
      ),
      blocked,
    };
  }

  private startMember(member: Member): Starting {
    const { activators } = this.dependencies;
    const { installed } = member;
    const region = this.region as BundleRegion;
    const stop: Dispose = (forceStop) => activators.stop(region, installed, forceStop);
    const { done, blocked } = activators.start(region, installed, this.sockets.get(installed));
    const giveUp = async (error: unknown): Promise<void> => {
      this.tolerate(member, error);
      await stop();
    };
    return { done: done.then(() => this.startedModules.add(stop), giveUp), blocked };
  }

  private startShared(installed: InstalledBundle): Starting {
    const lease = this.dependencies.shared.lease(installed);
    this.leases.push(lease);
    this.startedModules.add((forceStop) => lease.release(forceStop));
    return lease;
  }

  /** Throws the error, unless the other modules may run without that member. */
  private tolerate(member: Member | undefined, error: unknown): void {
    const { requireAllModules, signal } = this.context;
    if (!member || this.wiring.content.isAtomic || requireAllModules || signal.aborted) throw error;
    this.moduleProblems.set(member.module, problemOf(error));
  }
}

function isForTomcat({ installed, web }: Member): boolean {
  return (
    web !== undefined && isJava(installed) && (web.documentRoot ?? springModuleOf(installed)) !== undefined
  );
}
