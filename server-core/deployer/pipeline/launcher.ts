import { contextPathsOf, locationOf } from '../../api/application';
import { Failure, failure, problemOf } from '../../api/failure';
import type { RunSettings } from '../../api/run-settings';
import type { NodeArtifact, WebArtifact } from '../../artifacts/artifact';
import { describePlain } from '../../artifacts/describe';
import type { ReadContext, Limits } from '../../artifacts/limits';
import { describeMissingEntry, findEntryPoints } from '../../artifacts/node/entry-points';
import { whyOnlyTomcat } from '../../artifacts/web-xml';
import { readAccessLogHeader } from '../../container/access-log/header';
import { RegionProxy } from '../../container/proxy/region-proxy';
import { StaticFiles } from '../../container/site/static-files';
import { refuseSettings } from '../../modules/java/java-system';
import type { ModuleSystem } from '../../modules/module-system';
import type { RunRequest } from '../../modules/run/running-application';
import type { StaticWars } from '../../modules/static-wars';
import type { NodeRegions, Region } from '../../regions/node/node-region';
import type { Log } from '../../serviceability/log';
import type { Secrets } from '../../serviceability/secrets';
import type { Trace } from '../../serviceability/trace';
import { ifPresent } from '../../support/files';
import { fileNameOf } from '../identity';
import type { Instance } from '../running/instance';
import { wasKilledByOtherApp } from '../running/supervisor';
import type { ApplicationRecord } from '../storage/journal';
import type { WorkArea } from '../storage/work-area';
import { summariesOfStart } from './summary-log-lines';

export interface LauncherDependencies {
  readonly workArea: WorkArea;
  readonly modules: ModuleSystem;
  readonly regions: NodeRegions;
  readonly staticWars: StaticWars;
  readonly limits: Limits;
  readonly startTimeoutSeconds: number;
  readonly secrets: Secrets;
  readonly trace: Trace;
  readonly log: Log;
}

const MOST_ATTEMPTS = 10;

type Launch = Pick<RunRequest, 'replaces' | 'requireAllModules' | 'signal'>;

/** Starts a revision from its work copy. */
export class Launcher {
  constructor(private readonly dependencies: LauncherDependencies) {}

  /** If it throws, nothing is left running. */
  async start(record: ApplicationRecord, launch: Launch): Promise<Instance> {
    const { secrets, startTimeoutSeconds } = this.dependencies;
    const log = this.dependencies.log.as('container');
    secrets.add(Object.values(record.settings.env));
    for (const application of contextPathsOf(record)) log.write('SPSC1000I', { application });
    try {
      const instance = await this.startDespiteOthers(record, launch);
      for (const contextPath of contextPathsOf(record)) {
        const reason = readAccessLogHeader(instance.accessLogAt?.(contextPath))?.fault;
        if (reason) log.write('SPSC3008W', { setting: `the access log of ${record.name}` }, { reason });
      }
      return instance;
    } catch (error) {
      if (error instanceof Failure && !launch.signal.aborted)
        for (const summary of summariesOfStart(record, error.problem, startTimeoutSeconds))
          log.report(summary);
      throw error;
    }
  }

  /** Another application's System.exit says nothing about this one. */
  private async startDespiteOthers(record: ApplicationRecord, launch: Launch): Promise<Instance> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.startByKind(record, launch);
      } catch (error) {
        if (attempt === MOST_ATTEMPTS || !wasKilledByOtherApp(problemOf(error))) throw error;
      }
    }
  }

  private async startByKind(record: ApplicationRecord, launch: Launch): Promise<Instance> {
    const { workArea, modules, limits } = this.dependencies;
    const { name, version, type, source, settings } = record;
    const { signal } = launch;
    const revision = workArea.revision(record.revision);
    if (record.modules) return modules.start(revision, { name, version, type, settings, ...launch });
    const context = { location: locationOf(source), limits, signal };
    const artifact = await ifPresent(describePlain(revision.content, fileNameOf(source), context));
    if (!artifact) throw failure('SPDE0045E', { location: revision.content });
    const [instance, accessLog] =
      artifact.type === 'node'
        ? [
            await this.startNodeApp(artifact, settings, signal),
            artifact.manifest.dmStudio.accessLog?.toString(),
          ]
        : [await this.startWeb(artifact, record, launch, context), artifact.accessLog];
    return { ...instance, accessLogAt: () => accessLog };
  }

  private async startWeb(
    web: WebArtifact,
    record: ApplicationRecord,
    launch: Launch,
    context: ReadContext,
  ): Promise<Instance> {
    const { staticWars } = this.dependencies;
    if (web.type === 'site') return instanceOf(await StaticFiles.open(web.root));
    const descriptor = web.isJava ? undefined : await staticWars.descriptorOf(web.root, context);
    if (!descriptor || whyOnlyTomcat(descriptor)) return this.startWar(web, record, launch);
    return instanceOf(await staticWars.open(web.root, descriptor, context));
  }

  private async startWar(
    war: WebArtifact,
    { revision, settings }: ApplicationRecord,
    launch: Launch,
  ): Promise<Instance> {
    const { name, version, contextPath, root: content } = war;
    refuseSettings(name, settings);
    const run = await this.dependencies.modules.java.open({ name, version, revision, ...launch });
    try {
      const { proxy, stop } = await run.serve(
        { name, contextPath, content, documentRoot: '.', isWar: true },
        launch.signal,
      );
      return instanceBehind(proxy, run.ended, (forceStop) =>
        stop(forceStop).then(() => run.close(forceStop)),
      );
    } catch (error) {
      await run.close();
      throw error;
    }
  }

  private async startNodeApp(
    app: NodeArtifact,
    settings: RunSettings,
    signal: AbortSignal,
  ): Promise<Instance> {
    const region = await this.startRegion(app, settings, signal);
    const proxy = region.endpoint && new RegionProxy(region.endpoint);
    return instanceBehind(proxy, region.ended, (forceStop) => region.stop(forceStop));
  }

  private async startRegion(app: NodeArtifact, settings: RunSettings, signal: AbortSignal): Promise<Region> {
    const { regions, trace } = this.dependencies;
    const { name, version, root, manifest, contextPath } = app;
    const { print: onOutput } = trace.of({ name, version });
    const spec = { name, version, root, settings, servesHttp: contextPath !== undefined, onOutput };
    let lastFailure = failure('SPDE3006E', { application: name }, { reason: describeMissingEntry(manifest) });
    for (const entry of await findEntryPoints(root, manifest)) {
      try {
        return await regions.start({ ...spec, ...entry }, signal);
      } catch (error) {
        // A script that threw or hung was the application; one that merely ended may have been a library.
        if (!(error instanceof Failure) || error.problem.code !== 'SPDE3031E') throw error;
        lastFailure = error;
      }
    }
    throw lastFailure;
  }
}

function instanceBehind(
  proxy: RegionProxy | undefined,
  ended: Instance['ended'],
  stop: Instance['stop'],
): Instance {
  return {
    handlerAt: () => proxy,
    ended,
    drain: async () => proxy?.drain(),
    drainSockets: async () => proxy?.drainSockets(),
    async stop(forceStop) {
      // An app that closes its server as it stops would wait for these connections.
      proxy?.destroy();
      await stop(forceStop);
    },
  };
}

function instanceOf(files: StaticFiles): Instance {
  return { handlerAt: () => files, drain: () => files.drain(), stop: () => Promise.resolve() };
}
