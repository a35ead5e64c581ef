import { version } from '../../../package.json';
import { Failure, problemOf } from '../../api/failure';
import { detailOf, explain } from '../../api/message';
import type { Logger } from '../../serviceability/log';
import { MBeanFailure, type MBeanFault, type MBeanServer } from '../mbeans/mbean-server';
import { execute } from './executing';
import { limited, valueAt, withValueAt } from './inner-values';
import { javaExceptionIn } from './java-exception';
import { listBeans } from './listing';
import { readBeans, searchBeans } from './reading';
import { checkRequest, JolokiaError, type Options, type Request, type RequestOf } from './requests';
import { NOTIFICATION_STORE, Subscriptions } from './subscriptions';

const VERSION = {
  agent: version,
  protocol: '7.3',
  config: { agentContext: '/jolokia' },
  info: { product: 'dm Studio', version },
};
const TOO_DEEP = '[Depth limit]';

const exceptions: Record<MBeanFault, [status: number, errorType: string]> = {
  'malformed name': [400, 'javax.management.MalformedObjectNameException'],
  'no bean': [404, 'javax.management.InstanceNotFoundException'],
  'no attribute': [404, 'javax.management.AttributeNotFoundException'],
  'read-only': [404, 'javax.management.AttributeNotFoundException'],
  'no operation': [400, 'java.lang.IllegalArgumentException'],
  'wrong argument': [400, 'java.lang.IllegalArgumentException'],
  threw: [500, 'javax.management.MBeanException'],
};

export interface Caller {
  readonly mayChange: boolean;
  /** The URL's query, whose options apply to every request in the call. */
  readonly query: object;
}

/**
 * Answers Jolokia's requests. Each answer has its own status, so one failure does not fail a bulk request.
 */
export class Agent {
  private readonly subscriptions: Subscriptions;

  constructor(
    private readonly server: MBeanServer,
    private readonly log: Logger,
  ) {
    this.subscriptions = new Subscriptions(server);
  }

  async answer(written: unknown, { mayChange, query }: Caller): Promise<object> {
    try {
      const { request, options } = checkRequest(written, query);
      this.log.trace('debug', `Jolokia: ${request.type} ${'mbean' in request ? (request.mbean ?? '') : ''}`);
      const value = await this.serve(request, options, mayChange);
      const timestamp = Math.floor(Date.now() / 1000);
      return {
        request: options.includeRequest ? written : undefined,
        value: value ?? null,
        status: 200,
        timestamp,
      };
    } catch (error) {
      return { request: written, ...this.errorOf(error) };
    }
  }

  errorOf(error: unknown): { status: number; '.error': true; error_type: string; error: string } {
    if (error instanceof JolokiaError)
      return {
        status: error.status,
        '.error': true,
        error_type: error.errorType,
        error: `${error.errorType} : ${error.message}`,
      };
    if (!(error instanceof Failure)) this.log.reportError(error);
    const problem = problemOf(error);
    const fault = error instanceof MBeanFailure ? error.fault : undefined;
    const [status, usualType] = exceptions[fault ?? 'threw'];
    const type = (fault === 'threw' ? javaExceptionIn(problem.reason)?.type : undefined) ?? usualType;
    const lines = [`${type} : <${problem.code}> ${explain(problem).message}`, detailOf(problem)];
    return { status, '.error': true, error_type: type, error: lines.filter(Boolean).join('\n') };
  }

  private async serve(request: Request, options: Options, mayChange: boolean): Promise<unknown> {
    const { server, subscriptions } = this;
    if (request.type === 'exec' && request.mbean === NOTIFICATION_STORE)
      return subscriptions.pull(String(request.arguments?.[0]), String(request.arguments?.[1]));
    if (!mayChange && (request.type === 'write' || request.type === 'exec'))
      throw new JolokiaError(
        403,
        'java.lang.SecurityException',
        "This user is 'readonly' in jmxremote.access.",
      );
    switch (request.type) {
      case 'version':
        return VERSION;
      case 'list':
        return listBeans(server, request.path, options);
      case 'search':
        return searchBeans(server, request.mbean, options);
      case 'read':
        return limited(valueAt(await readBeans(server, request, options), request.path), options, TOO_DEEP);
      case 'write':
        return this.write(request);
      case 'exec':
        return limited(valueAt(await execute(server, request), request.path), options, TOO_DEEP);
      case 'notification':
        return subscriptions.run(request);
    }
  }

  /** Returns the attribute's previous value. */
  private async write({ mbean, attribute, value, path }: RequestOf<'write'>): Promise<unknown> {
    const reading = this.server.read(mbean, attribute, 'jolokia');
    // A getter that throws must not stop the setter from being called to fix it.
    const former = await (path.length > 0 ? reading : reading.catch(() => null));
    // The JVM takes a whole value back only in the plain form.
    const whole =
      path.length > 0 ? withValueAt(await this.server.read(mbean, attribute), path, value) : value;
    await this.server.write(mbean, attribute, whole);
    return valueAt(former, path);
  }
}
