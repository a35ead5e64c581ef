/** The JVM's MBeans and services, in the terms that Node's regions use. */
import type { Services, ServiceWait } from '../../api/bundles';
import type { HostedMBean } from '../../api/mbeans';
import { isFault } from '../../regions/jvm/faults';
import type { JvmProcess } from '../../regions/jvm/jvm-process';
import type { MBeanReply, MBeanRequest } from '../../regions/node/host/protocol';
import { hostedMBean } from '../hosted-mbean';

export function mbeansInJvm(process: JvmProcess | undefined): HostedMBean[] {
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
export function servicesInJvm(
  process: JvmProcess | undefined,
  scopeOf: (bundleId: string) => string | undefined,
): Services {
  const services = process?.state.services ?? [];
  return {
    registered: services.flatMap(({ names, bundleId, isScoped, properties }) =>
      names.map((name) => ({ name, bundleId, properties, scope: isScoped ? scopeOf(bundleId) : undefined })),
    ),
    used: services.flatMap(({ names: [name = ''], users }) => users.map((bundleId) => ({ bundleId, name }))),
    awaited: waitsInJvm(process),
  };
}

/** Splits each filter into the service's name and the rest. */
export function waitsInJvm(process: JvmProcess | undefined): ServiceWait[] {
  return (process?.state.waits ?? []).map(({ bundleId, filter }) => {
    const [term = '', name = filter] = /\(objectClass=([^)]*)\)/i.exec(filter) ?? [];
    const rest = term && filter.replace(term, '').replace(/^\(&(\([^()]*\))?\)$/, '$1');
    return { bundleId, name, filter: rest || undefined };
  });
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
