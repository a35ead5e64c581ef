import type { Origin } from '../api/application';
import {
  checked,
  dispatch,
  serverMethods,
  uploadParams,
  type Handlers,
  type ServerMethods,
} from '../api/contract';
import { outcomeOf, type Outcome } from '../api/failure';
import type { ServerApi } from '../api/server-api';
import type { Deployer } from '../deployer/deployer';
import type { Dumps } from '../serviceability/dumps';
import type { Log } from '../serviceability/log';
import { waitAtMost } from '../support/waiting';
import type { Caller } from './caller';
import type { UpdateFeed } from './update-feed';
import type { UploadStaging } from './upload-staging';

/** The keys are the clients' names in the log. */
const originsByClient = {
  studio: 'Admin Console',
  admin: 'Admin Console',
  cli: 'Programmatic',
  jmx: 'Programmatic',
  console: 'Programmatic',
} as const satisfies Record<string, Origin>;

export type ClientName = keyof typeof originsByClient;

export type ApiFactory = (client: ClientName) => ServerApi;

const DUMP_WAIT_MS = 3000;

interface ApiDependencies {
  readonly handlersFor: (caller: Caller) => Handlers<ServerMethods>;
  readonly deployer: Pick<Deployer, 'deploy'>;
  readonly dumps: Pick<Dumps, 'idle'>;
  readonly staging: Pick<UploadStaging, 'add'>;
  readonly feed: Pick<UpdateFeed, 'follow'>;
  readonly log: Log;
}

/** Implements the contract for one kind of client. */
export function createServerApi(
  client: ClientName,
  { handlersFor, deployer, dumps, staging, feed, log: serverLog }: ApiDependencies,
): ServerApi {
  const origin = originsByClient[client];
  const log = serverLog.as(client);
  // A script that has been told of a failure does not expect the application to turn up later.
  const retry = origin === 'Admin Console';
  const handlers = handlersFor({ origin, log, retry });
  /** Holds back a failure until its dump is written, since the client may ask for the dump next. */
  const afterDump = async <Value>(outcome: Outcome<Value>): Promise<Outcome<Value>> => {
    if (!outcome.ok) await waitAtMost(dumps.idle(), DUMP_WAIT_MS);
    return outcome;
  };
  return {
    call: (method, params) => dispatch(serverMethods, handlers, method, params).then(afterDump),
    upload: (params, bytes) =>
      outcomeOf(() => {
        const { fileName, replace } = checked('upload', uploadParams, params);
        return deployer.deploy({
          source: { kind: 'upload', fileName },
          original: { bytes },
          replace,
          origin,
          log,
          retry,
        });
      }).then(afterDump),
    stage: (params, bytes) =>
      outcomeOf(() => staging.add(checked('stage', uploadParams, params).fileName, bytes)),
    follow: (follower) => feed.follow(follower),
  };
}
