import { contextPathsOf } from '../../api/application';
import { explain, type Message } from '../../api/message';
import { readAccessLogHeader } from '../../container/access-log/header';
import { unavailable } from '../../container/unavailable';
import type { Route, WebHandler } from '../../container/web-handler';
import { hideVariables } from '../../serviceability/public-text';
import { secretsIn } from '../../serviceability/secrets';
import { hostNameFor, logInserts } from '../identity';
import type { ApplicationRecord } from '../storage/journal';
import type { Application } from './application';

const STATE_PHRASES = {
  STARTING: 'is starting',
  ACTIVE: 'serves nothing here',
  STOPPED: 'is stopped',
  RESTARTING: 'has crashed, and is being restarted',
  FAILED: 'is not running',
};

/** Of applications that want one host name, the earliest keeps it. */
export function assignHostNames(applications: readonly Application[]): Map<Application, string> {
  const holders = new Map<string, Application>();
  for (const application of applications) {
    const wanted = application.record.contextPath !== undefined && hostNameFor(application.record);
    if (wanted && !holders.has(wanted)) holders.set(wanted, application);
  }
  return new Map([...holders].map(([hostName, application]) => [application, hostName]));
}

/** An application that can't answer keeps its paths, and says why. */
export function routesOf(application: Application, hostName: string | undefined, held?: WebHandler): Route[] {
  const { record, supervisor } = application;
  const { name } = record;
  const { state, problem, instance } = supervisor;
  const why = problem ? ` ${explainInPublic(problem, record)} (${problem.code})` : '';
  return contextPathsOf(record).map((contextPath) => ({
    name,
    contextPath,
    owner: { id: record.id, revision: record.number },
    hostName: contextPath === record.contextPath ? hostName : undefined,
    accessLog: ownAccessLogOf(instance?.accessLogAt?.(contextPath), record),
    handler:
      held ?? application.handlerAt(contextPath) ?? unavailable(`'${name}' ${STATE_PHRASES[state]}.${why}`),
  }));
}

function explainInPublic(problem: Message, { settings }: ApplicationRecord): string {
  const variables = { inherited: process.env, own: secretsIn(settings) };
  return explain({ ...problem, reason: problem.reason && hideVariables(problem.reason, variables) }).message;
}

function ownAccessLogOf(header: string | undefined, record: ApplicationRecord): Route['accessLog'] {
  const setting = readAccessLogHeader(header);
  return setting && { pattern: setting.pattern, version: logInserts(record).version };
}
