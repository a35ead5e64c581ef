/** The JVMs' MBeans and services, in the terms that Node's regions use. */
import type { Services, ServiceWait } from '../../api/bundles';
import type { HostedMBean, ValueForm } from '../../api/mbeans';
import { ObjectName } from '../../api/object-name';
import { isFault } from '../../regions/jvm/faults';
import type { JvmProcess } from '../../regions/jvm/jvm-process';
import type { MBeanReply, MBeanRequest } from '../../regions/node/host/protocol';
import { isContainer } from '../../support/objects';
import { hostedMBean } from '../hosted-mbean';

const PLATFORM_DOMAIN = /^(java|jdk|com\.sun)\./;
const JVM_KEY = 'jvm';
/** The key under which JolokiaValues.java sends the digits of an integer that a number can't hold. */
const EXACT_INTEGER = '\0integer';

/**
 * A bean of an application's own JVM gets the key `jvm` if it is one that every JVM has, or if another application has
 * its name. Of two revisions that overlap, the older one's bean is shown.
 */
export function mbeansInJvms(processes: readonly JvmProcess[]): HostedMBean[] {
  const beans = new Map<string, HostedMBean>();
  const sharedFirst = processes.toSorted(
    (one, other) => Number(Boolean(one.own)) - Number(Boolean(other.own)),
  );
  for (const process of sharedFirst) {
    for (const { objectName, owner = '' } of process.state.mbeans) {
      const application = process.own?.name ?? process.apps.get(owner)?.name ?? 'the JVM';
      const holder = beans.get(objectName)?.application ?? application;
      const needsKey = process.own && (PLATFORM_DOMAIN.test(objectName) || holder !== application);
      const shownName = needsKey ? withJvmKey(objectName, application) : objectName;
      if (!beans.has(shownName)) beans.set(shownName, beanIn(process, application, objectName, shownName));
    }
  }
  return [...beans.values()];
}

function withJvmKey(objectName: string, application: string): string {
  if (ObjectName.parse(objectName).properties.has(JVM_KEY)) return objectName;
  return `${objectName},${ObjectName.of('', { [JVM_KEY]: application }).keyList(false)}`;
}

function beanIn(process: JvmProcess, name: string, objectName: string, shownName: string): HostedMBean {
  const askMBean = (_name: string, request: MBeanRequest, form: ValueForm = 'plain'): Promise<MBeanReply> =>
    ask(process, objectName, request, form).then(
      (value) => ({ value: value ?? null }),
      (error: unknown) => ({ fault: isFault(error) ? error : { reason: 'The JVM has ended.' } }),
    );
  return hostedMBean({ name, askMBean }, shownName);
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

function ask(
  { host }: JvmProcess,
  objectName: string,
  request: MBeanRequest,
  form: ValueForm,
): Promise<unknown> {
  const decode = (value: unknown): unknown => (form === 'jolokia' ? parseExactly(String(value)) : value);
  switch (request.kind) {
    case 'describe':
      return host.describeMBean(objectName);
    case 'read':
      return host.readMBean(objectName, request.name, form).then(decode);
    case 'write':
      return host.writeMBean(objectName, request.name, request.value);
    case 'invoke':
      return host
        .invokeMBean(objectName, request.name, request.args, request.signature ?? [], form)
        .then(decode);
  }
}

function parseExactly(json: string): unknown {
  return JSON.parse(json, (_key, value: unknown) =>
    isContainer(value) && EXACT_INTEGER in value ? BigInt(String(value[EXACT_INTEGER])) : value,
  );
}
