import type { Services } from '../../api/bundles';
import { failure } from '../../api/failure';
import type { TraceLevels } from '../../api/log';
import type { HostedMBean } from '../../api/mbeans';
import type { RunSettings } from '../../api/run-settings';
import type { Limits } from '../../artifacts/limits';
import { shortVersion } from '../../osgi/version';
import { isFault } from '../../regions/jvm/faults';
import type { Jvm } from '../../regions/jvm/jvm';
import { JvmAppHandle } from '../../regions/jvm/jvm-app-handle';
import type { JvmProcess } from '../../regions/jvm/jvm-process';
import type { MBeanReply, MBeanRequest } from '../../regions/node/host/protocol';
import type { Log } from '../../serviceability/log';
import type { Trace } from '../../serviceability/trace';
import { hostedMBean } from '../run/hosted-mbean';
import { EquinoxBundles } from './equinox-bundles';
import { JavaRun, type ServletSettings } from './java-run';

export interface JavaOptions {
  readonly jvm: Jvm;
  readonly servlets: ServletSettings;
  readonly limits: Limits;
  /** 0 is no limit. */
  readonly startTimeoutSeconds: number;
  readonly trace: Trace;
  readonly log: Log;
}

export interface JavaRequest {
  readonly name: string;
  readonly version: string;
  readonly revision: string;
  readonly replaces: readonly string[];
  readonly levels?: TraceLevels;
  readonly signal: AbortSignal;
}

/** Opens applications in the JVM, and shows what is there in the terms that Node's regions use. */
export class JavaSystem {
  private readonly bundles = new WeakMap<JvmProcess, EquinoxBundles>();

  constructor(private readonly options: JavaOptions) {}

  get mbeans(): HostedMBean[] {
    const { process } = this.options.jvm;
    if (!process) return [];
    return process.state.mbeans.map(({ objectName, owner = '' }) => {
      const name = process.apps.get(owner)?.name ?? 'the JVM';
      const askMBean = (_name: string, request: MBeanRequest): Promise<MBeanReply> =>
        ask(process, objectName, request).then(
          (value) => ({ value: value ?? null }),
          (error: unknown) => ({ fault: isFault(error) ? error : { reason: 'The JVM has ended.' } }),
        );
      return hostedMBean({ name, askMBean }, objectName);
    });
  }

  /** A service with several names is listed under each. */
  services(scopeOf: (bundleId: string) => string | undefined): Omit<Services, 'awaited'> {
    const services = this.options.jvm.process?.state.services ?? [];
    return {
      registered: services.flatMap(({ names, bundleId, isScoped, properties }) =>
        names.map((name) => ({
          name,
          bundleId,
          properties,
          scope: isScoped ? scopeOf(bundleId) : undefined,
        })),
      ),
      used: services.flatMap(({ names: [name = ''], users }) =>
        users.map((bundleId) => ({ bundleId, name })),
      ),
    };
  }

  async open({ name, version, revision, replaces, levels, signal }: JavaRequest): Promise<JavaRun> {
    const { jvm, servlets, limits, startTimeoutSeconds, trace, log } = this.options;
    const process = await jvm.open({ location: name, signal });
    const tracer = trace.of({ name, version: shortVersion(version), levels });
    const handle = new JvmAppHandle(
      process,
      { name, version, revision, levels, tracer },
      startTimeoutSeconds,
    );
    await Promise.all([handle.open(replaces), jvm.updateLevels()]);
    const bundles = this.bundles.get(process) ?? new EquinoxBundles(process);
    this.bundles.set(process, bundles);
    return new JavaRun({
      handle,
      bundles,
      servlets,
      limits,
      report: (problem) => log.as('deployer').report(problem),
    });
  }
}

/** They would be ignored, and someone may be counting on them. */
export function refuseSettings(application: string, { env, memoryLimitMb }: RunSettings): void {
  if (memoryLimitMb !== undefined || Object.keys(env).length > 0) throw failure('SPDE3088E', { application });
}

function ask({ host }: JvmProcess, objectName: string, request: MBeanRequest): Promise<unknown> {
  switch (request.kind) {
    case 'describe':
      return host.describeMBean(objectName);
    case 'read':
      return host.readMBean(objectName, request.name);
    case 'write':
      return host.writeMBean(objectName, request.name, request.value);
    case 'invoke':
      return host.invokeMBean(objectName, request.name, request.args);
  }
}
