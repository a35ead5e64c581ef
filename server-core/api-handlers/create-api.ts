import type { Origin } from '../api/application';
import { checked, dispatch, serverMethods, uploadParams } from '../api/contract';
import { outcomeOf, type Outcome } from '../api/failure';
import type { ServerApi } from '../api/server-api';
import type { HandlerDependencies } from '../kernel/api-handlers/handler-dependencies';
import { waitAtMost } from '../support/waiting';
import { applicationHandlers } from './methods/applications';
import { diagnosisHandlers } from './methods/diagnosis';
import { repositoryHandlers } from './methods/repository';
import { ownHandlers } from './methods/server';

/** By the name that the log gives each. */
const originsByClient = {
  studio: 'Admin Console',
  admin: 'Admin Console',
  cli: 'Programmatic',
  jmx: 'Programmatic',
  console: 'Programmatic',
} as const satisfies Record<string, Origin>;

export type ClientName = keyof typeof originsByClient;

const DUMP_PATIENCE_MS = 3000;

/** Implements the contract. */
export function createServerApi(name: ClientName, dependencies: HandlerDependencies): ServerApi {
  const { deployer, dumps, staging, feed } = dependencies;
  const origin = originsByClient[name];
  // A script that has been told of a failure does not expect the application to turn up later.
  const caller = { origin, log: dependencies.log.as(name), retry: origin === 'Admin Console' };
  const handlers = {
    ...ownHandlers(dependencies),
    ...applicationHandlers(dependencies, caller),
    ...repositoryHandlers(dependencies),
    ...diagnosisHandlers(dependencies),
  };
  /** Whoever hears of a failure may look for its dump. */
  const onceDumped = async <Value>(outcome: Outcome<Value>): Promise<Outcome<Value>> => {
    if (!outcome.ok) await waitAtMost(dumps.idle(), DUMP_PATIENCE_MS);
    return outcome;
  };
  return {
    call: (method, params) => dispatch(serverMethods, handlers, method, params).then(onceDumped),
    upload: (params, bytes) =>
      outcomeOf(() => {
        const { fileName, replace } = checked('upload', uploadParams, params);
        return deployer.deploy({
          source: { kind: 'upload', fileName },
          original: { bytes },
          replace,
          ...caller,
        });
      }).then(onceDumped),
    stage: (params, bytes) =>
      outcomeOf(() => staging.add(checked('stage', uploadParams, params).fileName, bytes)),
    follow: (follower) => feed.follow(follower),
  };
}
