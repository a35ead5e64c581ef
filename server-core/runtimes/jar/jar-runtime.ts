import { existsSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { Failure, failure } from '../../api/failure';
import { message, type Evidence } from '../../api/message';
import { isCrash } from '../../api/problem-checks';
import { classFileVersionIn, javaTooOldFailure } from '../../regions/jvm/faults';
import type { Java } from '../../regions/jvm/find-java';
import type { Jvm } from '../../regions/jvm/jvm';
import type { Tracer } from '../../regions/jvm/jvm-process';
import type { Logger } from '../../serviceability/log';
import type { Trace } from '../../serviceability/trace';
import { findUnusedPort } from '../../support/ports';
import { jvmOwnerOf, jvmRequestOf } from '../common/application-jvms';
import { ClashWatch } from '../common/clash-watch';
import { findRoot, rootSchema } from '../common/root-folder';
import type {
  RunningRevision,
  Runtime,
  RuntimeCapabilities,
  StartContext,
  WritableFolders,
} from '../runtime';
import { jarProgramOf, type JarSetup } from './jar-program';
import { LastWords } from './last-words';
import { RunningJar } from './running-jar';
import { hasRefusedProperties, springBootPropertiesOf, type SystemProperties } from './spring-boot';

const specSchema = z.object({
  runtime: z.literal('jar'),
  /** The working directory. */
  root: rootSchema,
  /** The jar in that folder. Absent if the folder is the jar, unpacked. */
  file: rootSchema.optional(),
  mainClass: z.string(),
  /** The entries of the manifest's Class-Path, as paths from `root`. */
  classPath: z.array(z.string()),
  /** The jar has a web server among its classes. */
  hasServer: z.boolean(),
  springBootVersion: z.string().optional(),
});

export type JarSpec = z.output<typeof specSchema>;

export interface JarDependencies {
  readonly jvm: Pick<Jvm, 'toolchains' | 'launcher'>;
  /** The ports that the server itself listens on. */
  readonly serverPorts: () => readonly number[];
  readonly findsDeadlocks: boolean;
  /** 0 is no limit. */
  readonly startTimeoutSeconds: number;
  readonly trace: Trace;
  readonly log: Logger;
}

/** Runs an executable jar in a JVM of its own. */
export class JarRuntime implements Runtime<JarSpec> {
  readonly name = 'jar';
  readonly specSchema = specSchema;
  /** The revisions that have served HTTP. A successor is not soon taken for a worker, which would turn requests away. */
  private readonly served = new Set<string>();

  constructor(private readonly dependencies: JarDependencies) {}

  capabilities(): RuntimeCapabilities {
    return { takesSettings: true, takesJavaOptions: true, hasWiring: false };
  }

  writableFolders({ root }: JarSpec, { content }: StartContext['revision']): WritableFolders {
    return { top: path.join(content, root) };
  }

  start(spec: JarSpec, context: StartContext): Promise<RunningRevision> {
    const [usual, other] = springBootPropertiesOf(spec.springBootVersion);
    return this.startWith(usual, spec, context).catch((error: unknown) => {
      if (error instanceof Failure && hasRefusedProperties(error.problem))
        return this.startWith(other, spec, context);
      throw error;
    });
  }

  private async startWith(
    properties: SystemProperties,
    spec: JarSpec,
    context: StartContext,
  ): Promise<RunningJar> {
    const { jvm, trace, startTimeoutSeconds } = this.dependencies;
    const { application, revision, replaces, signal } = context;
    const { name, version } = application;
    const folder = await findRoot(spec.root, context);
    const clashes = new ClashWatch(jvm.launcher.runsAnyOf(replaces));
    const words = new LastWords();
    const { print, log } = clashes.watch(trace.of({ name, version }));
    const tracer: Tracer = { log, print: (line, stream) => (words.read(line), print(line, stream)) };
    const { jar, java } = await this.launch({ folder, target: targetOf(spec), properties }, tracer, context);
    const expectsHttp = spec.hasServer || [revision.id, ...replaces].some((each) => this.served.has(each));
    const expectation = {
      expectsHttp,
      expectsGivenPort: spec.hasServer && spec.springBootVersion !== undefined,
    };
    await jar.untilReady(expectation, startTimeoutSeconds, signal).catch((error: unknown) => {
      if (!(error instanceof Failure) || !isCrash(error.problem)) throw error;
      const status = String(error.problem.inserts.status);
      const missing = spec.classPath.filter((entry) => !existsSync(path.join(folder, entry)));
      throw explainEarlyEnd({ application: name, status, missing, java }, words.evidence);
    });
    const clash = clashes.finish();
    if (clash) throw failure('SPDE3120E', { application: name }, clash);
    this.report(jar, expectsHttp, context);
    return jar;
  }

  private async launch(
    command: Pick<JarSetup, 'folder' | 'target' | 'properties'>,
    tracer: Tracer,
    context: StartContext,
  ): Promise<{ jar: RunningJar; java: Java }> {
    const { jvm, serverPorts, findsDeadlocks } = this.dependencies;
    const { application, revision, settings, resources, signal, onProgress } = context;
    const { env } = settings;
    const toolchain = await jvm.toolchains.get(jvmRequestOf(context), env.JAVA_HOME);
    onProgress(undefined);
    const httpPort = await findUnusedPort();
    const program = await jarProgramOf({
      ...command,
      agents: toolchain.agents,
      spareFolder: path.dirname(revision.content),
      httpPort,
      serverPorts: serverPorts(),
      findsDeadlocks,
      env,
    });
    const process = await jvm.launcher.start(
      { ...toolchain, program, tracer, owner: jvmOwnerOf(context) },
      signal,
    );
    const jar = new RunningJar(process, { ...application, revision: revision.id, tracer }, httpPort);
    resources.add((forceStop) => jar.close(forceStop));
    return { jar, java: toolchain.java };
  }

  private report({ httpPort }: RunningJar, expectedHttp: boolean, context: StartContext): void {
    const { log, serverPorts } = this.dependencies;
    const inserts = { application: context.application.name };
    if (httpPort) this.served.add(context.revision.id);
    else if (expectedHttp) context.warn(message('SPDE3144W', inserts));
    else log.write('SPDE3143I', inserts);
    if (httpPort && serverPorts().includes(httpPort.wanted))
      context.warn(message('SPDE3145W', { ...inserts, port: httpPort.wanted }));
  }
}

function targetOf({ file, mainClass, classPath }: JarSpec): string[] {
  return file ? ['-jar', `./${file}`] : ['-cp', ['.', ...classPath].join(path.delimiter), mainClass];
}

interface EarlyEnd {
  readonly application: string;
  readonly status: string;
  /** The entries of the Class-Path that are not there. */
  readonly missing: readonly string[];
  readonly java: Java;
}

function explainEarlyEnd({ application, status, missing, java }: EarlyEnd, evidence: Evidence): Failure {
  const { detail = '' } = evidence;
  const classFileVersion = classFileVersionIn({ detail });
  if (classFileVersion) return javaTooOldFailure(application, classFileVersion, java, { detail });
  const [first] = missing;
  return first !== undefined && /NoClassDefFoundError|ClassNotFoundException/.test(detail)
    ? failure('SPDE3146E', { application, entry: first }, evidence)
    : failure('SPDE3142E', { application, status }, evidence);
}
