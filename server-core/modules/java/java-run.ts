import { randomBytes, randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { failure } from '../../api/failure';
import type { Message } from '../../api/message';
import { FolderContents } from '../../artifacts/contents/folder-contents';
import { classFileVersionOf, servletNamespaceOf } from '../../artifacts/java/class-files';
import type { Limits } from '../../artifacts/limits';
import { ServletProxy } from '../../container/proxy/servlet-proxy';
import type { ServletNamespace } from '../../osgi/container-packages';
import { lenientVersionReader } from '../../osgi/version-reader';
import { newestClassFileOf, tooNew } from '../../regions/jvm/faults';
import type { JvmAppHandle } from '../../regions/jvm/jvm-app-handle';
import { removeTree } from '../../support/files';
import { unlessAborted, waitAtMost } from '../../support/waiting';
import type { InstalledBundle } from '../install/installed-bundle';
import type { RevisionWiring } from '../provision/revision-wiring';
import type { StartRequest, EquinoxBundles } from './equinox-bundles';
import { installablesOf, scopeIdOf } from './installations';

const UNINSTALL_MS = 6000;

export interface ServletSettings {
  /** It may hold a default web.xml and context.xml. */
  readonly configFolder: string;
  readonly jvmRoute: string;
  readonly sharesSessions: boolean;
  readonly maxThreads: number;
  readonly redirectPort: () => number;
}

export interface JavaRunDependencies {
  readonly handle: JvmAppHandle;
  readonly bundles: EquinoxBundles;
  readonly servlets: ServletSettings;
  readonly limits: Limits;
  readonly report: (problem: Message) => void;
}

export interface ServletModule {
  readonly name: string;
  readonly contextPath: string;
  /** All of its files. */
  readonly content: string;
  readonly documentRoot: string;
  readonly isWar: boolean;
  readonly bundle?: string;
}

export type Stop = (forceStop?: AbortSignal) => Promise<void>;

/** The Java side of one running revision. Each start gives how to stop what it started; `close` comes after those. */
export class JavaRun {
  /** Says why, if the JVM ends. */
  readonly ended: Promise<Message>;
  /** For a bundle that it gets back, which no deployment is waiting for. */
  private readonly closing = new AbortController();
  private readonly namespaces = new Map<string, Promise<ServletNamespace>>();

  constructor(private readonly dependencies: JavaRunDependencies) {
    this.ended = dependencies.handle.ended;
  }

  async install(
    wiring: RevisionWiring,
    application: { name: string; version: string },
    signal: AbortSignal,
  ): Promise<void> {
    const { handle, bundles } = this.dependencies;
    const version = lenientVersionReader(() => undefined)(application.version).toString();
    const installables = installablesOf(wiring, version, ({ content }) => this.namespaceOf(content));
    await handle.start(
      { module: application.name, work: () => bundles.hold(this, installables) },
      (evidence) => failure('SPDE3089E', { application: application.name }, evidence),
      signal,
    );
  }

  /** One that is not a member of the application is shared with whoever else needs it. */
  async startBundle(installed: InstalledBundle, wiring: RevisionWiring, signal: AbortSignal): Promise<Stop> {
    const { handle, bundles, report } = this.dependencies;
    const { host } = handle.process;
    const { id, bundle, content } = installed;
    const [module, isShared] = [bundle.name, installed.repositoryStamp !== undefined];
    if (!isShared) await this.refuseNewerClasses(module, content);
    let cancelled = signal;
    const claim: StartRequest = {
      start: () =>
        handle.start(
          {
            module,
            work: (task) =>
              host.startBundle(task, id, isShared ? undefined : handle.owner, scopeIdOf(installed, wiring)),
          },
          (evidence) => failure('SPDE0029E', { module }, evidence),
          cancelled,
        ),
      async stop(forceStop) {
        const problem = await handle.stop({ module, work: (task) => host.stopBundle(task, id) }, forceStop);
        if (problem) report(problem);
      },
    };
    const stop: Stop = (forceStop) => bundles.giveUp(id, claim, isShared, forceStop);
    const claimed = bundles.claim(id, claim, isShared);
    await unlessAborted(claimed, signal).catch((error: unknown) => {
      claimed.then(
        () => stop(),
        () => undefined,
      );
      throw error;
    });
    cancelled = this.closing.signal;
    return stop;
  }

  async serve(web: ServletModule, signal: AbortSignal): Promise<{ proxy: ServletProxy; stop: Stop }> {
    const { handle, servlets, report } = this.dependencies;
    const { host, folder } = handle.process;
    const { name: module, contextPath, content, documentRoot, isWar, bundle } = web;
    const { configFolder, jvmRoute, maxThreads } = servlets;
    const settings = {
      jvmRoute,
      maxThreads,
      redirectPort: servlets.redirectPort(),
      sessionsOf: servlets.sharesSessions ? contextPath : undefined,
    };
    if (!bundle) await this.refuseNewerClasses(module, content);
    const [id, secret, namespace] = [
      randomUUID(),
      randomBytes(24).toString('hex'),
      await this.namespaceOf(content),
    ];
    const workFolder = path.join(folder, id);
    const [defaultWebXml, defaultContextXml] = ['web.xml', 'context.xml']
      .map((name) => path.join(configFolder, name))
      .map((file) => (existsSync(file) ? file : undefined));
    const place = { contextPath, documentRoot: path.join(content, documentRoot), workFolder, isWar, bundle };
    const application = {
      id,
      owner: handle.owner,
      namespace,
      secret,
      ...place,
      ...settings,
      defaultWebXml,
      defaultContextXml,
    };
    const stop: Stop = async (forceStop) => {
      const problem = await handle.stop(
        { module, work: (task) => host.stopWeb(task, namespace, id) },
        forceStop,
      );
      if (problem) report(problem);
      await removeTree(workFolder).catch(() => undefined);
    };
    let starting: Promise<number> | undefined;
    try {
      const port = await handle.start(
        { module, work: (task) => (starting = host.startWeb(task, application)) },
        (evidence) => failure('SPDE3085E', { module }, evidence),
        signal,
      );
      return { proxy: new ServletProxy(port, secret, contextPath), stop };
    } catch (error) {
      // One that was given up on may yet start.
      void starting?.catch(() => undefined).then(() => stop());
      throw error;
    }
  }

  async close(forceStop?: AbortSignal): Promise<void> {
    const { handle, bundles } = this.dependencies;
    this.closing.abort();
    await waitAtMost(bundles.release(this), UNINSTALL_MS, forceStop);
    await handle.close(forceStop);
  }

  private namespaceOf(content: string): Promise<ServletNamespace> {
    const namespace = this.namespaces.get(content) ?? servletNamespaceOf(this.contentsOf(content));
    this.namespaces.set(content, namespace);
    return namespace;
  }

  /** The JVM would say so only when it came to load each. */
  private async refuseNewerClasses(module: string, content: string): Promise<void> {
    const { java } = this.dependencies.handle.process;
    const version = await classFileVersionOf(this.contentsOf(content));
    if (version !== undefined && version > newestClassFileOf(java)) throw tooNew(module, version, java);
  }

  private contentsOf(location: string): FolderContents {
    return new FolderContents(location, {
      location,
      limits: this.dependencies.limits,
      signal: this.closing.signal,
    });
  }
}
