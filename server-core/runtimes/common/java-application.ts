import { randomBytes, randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { failure, type Failure } from '../../api/failure';
import { message, type Evidence, type Message } from '../../api/message';
import { FolderContents } from '../../artifacts/contents/folder-contents';
import { classFileVersionOf, servletNamespaceOf } from '../../artifacts/java/class-files';
import { needsServlet61 } from '../../artifacts/java/servlet-61';
import type { SpringModule } from '../../artifacts/modular/web-module';
import { ServletProxy } from '../../container/proxy/servlet-proxy';
import type { ServletNamespace } from '../../osgi/container-packages';
import { describeUse } from '../../regions/jvm/exclusive-use';
import { newestClassFileOf, javaTooOldFailure } from '../../regions/jvm/faults';
import type { HostProcess } from '../../regions/jvm/host-process';
import type { JvmAppHandle, Task } from '../../regions/jvm/jvm-app-handle';
import { ANSWER_MS } from '../../regions/jvm/jvm-process';
import type { Tomcat } from '../../regions/jvm/pins';
import type { StartedWeb, WebApplication } from '../../regions/jvm/protocol';
import type { SessionFiles } from '../../regions/jvm/session-files';
import type { SessionRoutes } from '../../regions/jvm/session-routes';
import type { Logger } from '../../serviceability/log';
import type { DisposableStore } from '../../support/disposable-store';
import { makeFolder, removeTree } from '../../support/files';
import { within } from '../../support/waiting';
import type { StartContext } from '../runtime';
import type { ClashWatch } from './clash-watch';

export interface ServletSettings {
  /** The folder that may hold a default web.xml and context.xml. */
  readonly configFolder: string;
  readonly jvmRoute: string;
  readonly sharesSessions: boolean;
  readonly sessionFiles: SessionFiles;
  readonly maxThreads: number;
  readonly redirectPort: () => number;
  /** Attributes of Tomcat's connector. */
  readonly connectorSettings: Readonly<Record<string, string>>;
  /** The folder of the jars that every WAR sees. */
  readonly libraryFolder: string;
}

export interface JavaApplicationDependencies {
  readonly servlets: ServletSettings;
  readonly sessionRoutes: SessionRoutes;
  readonly clashes: ClashWatch;
  readonly log: Logger;
}

export interface ServletBundle extends Pick<Task<unknown>, 'explainDelay'> {
  readonly id: string;
  /** The servlet API that its wires lead to. */
  readonly namespace?: ServletNamespace;
  readonly springModule?: SpringModule;
  /** Gives a closer failure than Tomcat's own, if there is one. */
  readonly explainFailure: (evidence: Evidence) => Failure | undefined;
}

export interface ServletModule {
  readonly name: string;
  readonly contextPath: string;
  /** The folder that holds all of the module's files. */
  readonly content: string;
  /** Absent for a web module that has no documents. */
  readonly documentRoot?: string;
  readonly isWar: boolean;
  readonly needsServlet61?: boolean;
  /** Where its compiled JSPs are kept between runs. Absent for a bundle, whose wires may change them. */
  readonly pagesFolder?: string;
  /** Present for a module that Equinox loads. */
  readonly bundle?: ServletBundle;
}

/** One running revision's part in a JVM. Its web modules and bundles are stopped before `close`. */
export class JavaApplication {
  /** Settles with the reason if the JVM ends. */
  readonly ended: Promise<Message>;
  private readonly closing = new AbortController();
  private readonly namespaces = new Map<string, Promise<ServletNamespace>>();
  private readonly byContextPath = new Map<string, Pick<WebApplication, 'tomcat' | 'id'>>();

  constructor(
    readonly handle: JvmAppHandle,
    readonly host: HostProcess,
    readonly context: Pick<StartContext, 'application' | 'dataDirectory' | 'limits' | 'warn'>,
    private readonly dependencies: JavaApplicationDependencies,
  ) {
    this.ended = handle.ended;
  }

  /** Starts a web module on Tomcat, and adds its stop to `resources`. */
  async serve(web: ServletModule, resources: DisposableStore, signal: AbortSignal): Promise<ServletProxy> {
    const { handle } = this;
    const { host } = handle.process;
    const { name: module, contextPath, content, bundle } = web;
    if (!bundle) await this.refuseNewerClasses(module, content);
    const application = await this.describe(web);
    const { id, tomcat, secret, workFolder, sessionFile } = application;
    const pages =
      web.pagesFolder === undefined ? undefined : this.host.compiledPagesOf(application, web.pagesFolder);
    await pages?.restore();
    const removeSessionRoute = this.dependencies.sessionRoutes.add(sessionFile, handle.process);
    const stop = async (forceStop?: AbortSignal): Promise<void> => {
      await this.stopModule({ module, work: (task) => host.stopWeb(task, tomcat, id) }, forceStop);
      removeSessionRoute();
      await pages?.keep();
      await removeTree(workFolder).catch(() => undefined);
    };
    let starting: Promise<StartedWeb> | undefined;
    try {
      const { port, resourceFaults } = await handle.start(
        {
          module,
          work: (task) => (starting = host.startWeb(task, application)),
          explainDelay: bundle?.explainDelay,
        },
        (evidence) => bundle?.explainFailure(evidence) ?? failure('SPDE3085E', { module }, evidence),
        signal,
      );
      resources.add(stop);
      this.byContextPath.set(contextPath, { tomcat, id });
      for (const reason of resourceFaults) this.context.warn(message('SPDE3137W', { module }, { reason }));
      return new ServletProxy(port, secret, contextPath);
    } catch (error) {
      removeSessionRoute();
      // A thread can't be ended, so a start that was given up on may yet succeed.
      void starting?.catch(() => undefined).then(() => stop());
      throw error;
    }
  }

  /** Makes a web module serve the files that are on the disk now. Gives false if only a restart would. */
  async reloadPages(contextPath: string): Promise<boolean> {
    const web = this.byContextPath.get(contextPath);
    const { host } = this.handle.process;
    return (web && (await within(ANSWER_MS, host.reloadPages(web.tomcat, web.id)))) ?? false;
  }

  /** Call when all modules have started. Throws if one has logged a clash with the revision that it replaces. */
  finishStart(): void {
    const clash = this.dependencies.clashes.finish();
    if (clash) throw failure('SPDE3120E', { application: this.context.application.name }, clash);
  }

  /** `bundles` has the name, by id, of each repository bundle that only this revision needs. */
  async findExclusiveUse(bundles: ReadonlyMap<string, string> = new Map()): Promise<string | undefined> {
    const { process, owner } = this.handle;
    const use = await process.findExclusiveUse(owner, [...bundles.keys()]);
    return use && describeUse(use, bundles.get(use.bundle ?? ''));
  }

  /** Logs a stop that fails or takes too long. */
  async stopModule(task: Task<unknown>, forceStop?: AbortSignal): Promise<void> {
    const problem = await this.handle.stop(task, forceStop);
    if (problem) this.dependencies.log.report(problem);
  }

  close(forceStop?: AbortSignal): Promise<void> {
    this.closing.abort();
    return this.handle.close(forceStop);
  }

  /** Whether the classes in a folder use `javax` or `jakarta` servlets. */
  namespaceOf(content: string, wired?: ServletNamespace): Promise<ServletNamespace> {
    const namespace = this.namespaces.get(content) ?? servletNamespaceOf(this.contentsOf(content), wired);
    this.namespaces.set(content, namespace);
    return namespace;
  }

  /** The JVM would refuse a class from a newer Java only when it came to load that class. */
  async refuseNewerClasses(module: string, content: string): Promise<void> {
    const { java } = this.handle.process;
    const version = await classFileVersionOf(this.contentsOf(content));
    if (version !== undefined && version > newestClassFileOf(java))
      throw javaTooOldFailure(module, version, java);
  }

  contentsOf(location: string): FolderContents {
    return new FolderContents(location, {
      location,
      limits: this.context.limits,
      signal: this.closing.signal,
    });
  }

  private async describe(web: ServletModule): Promise<WebApplication> {
    const { handle, host, context } = this;
    const { servlets } = this.dependencies;
    const { name: module, contextPath, content, documentRoot, isWar, bundle } = web;
    const id = randomUUID();
    const workFolder = path.join(host.scratch, id);
    const documents =
      documentRoot === undefined ? path.join(workFolder, 'documents') : path.join(content, documentRoot);
    if (documentRoot === undefined) await makeFolder(documents);
    const [defaultWebXml, defaultContextXml] = ['web.xml', 'context.xml']
      .map((name) => path.join(servlets.configFolder, name))
      .map((file) => (existsSync(file) ? file : undefined));
    const { classPath: libraries, stale } = await host.listLibraries(servlets.libraryFolder);
    if (stale.length > 0) context.warn(message('SPDE3138W', { module, files: stale.join(', ') }));
    return {
      id,
      owner: handle.owner,
      tomcat: await this.tomcatFor(web),
      secret: randomBytes(24).toString('hex'),
      contextPath,
      documentRoot: documents,
      workFolder,
      dataFolder: context.dataDirectory,
      isWar,
      bundle: bundle?.id,
      springModule: bundle?.springModule,
      jvmRoute: servlets.jvmRoute,
      maxThreads: servlets.maxThreads,
      redirectPort: servlets.redirectPort(),
      connectorSettings: servlets.connectorSettings,
      libraries,
      sessionsOf: servlets.sharesSessions ? contextPath : undefined,
      sessionFile: servlets.sessionFiles.fileOf(context.application.name, contextPath),
      defaultWebXml,
      defaultContextXml,
    };
  }

  private async tomcatFor({ name: module, content, bundle, ...web }: ServletModule): Promise<Tomcat> {
    if ((await this.namespaceOf(content, bundle?.namespace)) === 'javax') return 'tomcat9';
    if (bundle && (await needsServlet61(this.contentsOf(content))))
      this.context.warn(message('SPDE3139W', { module }));
    return web.needsServlet61 ? 'tomcat11' : 'tomcat10';
  }
}
