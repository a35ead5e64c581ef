import type { Origin } from '../../api/application';
import { checked, dispatch, serverMethods, uploadParams } from '../../api/contract';
import type { Door } from '../../api/door';
import { outcomeOf, type Outcome } from '../../api/failure';
import { waitAtMost } from '../../support/waiting';
import type { DoorParts } from './door-parts';
import { applicationHandlers } from './handlers/applications';
import { diagnosisHandlers } from './handlers/diagnosis';
import { repositoryHandlers } from './handlers/repository';
import { ownHandlers } from './handlers/server';

/** By the name that the log gives each. */
const originsByDoor = {
  studio: 'Admin Console',
  admin: 'Admin Console',
  cli: 'Programmatic',
  jmx: 'Programmatic',
  console: 'Programmatic',
} as const satisfies Record<string, Origin>;

export type DoorName = keyof typeof originsByDoor;

const DUMP_PATIENCE_MS = 3000;

/** Implements the contract. */
export function openDoor(name: DoorName, parts: DoorParts): Door {
  const { deployer, dumps, staging, feed } = parts;
  const origin = originsByDoor[name];
  // A script that has been told of a failure does not expect the application to turn up later.
  const caller = { origin, log: parts.log.as(name), retry: origin === 'Admin Console' };
  const handlers = {
    ...ownHandlers(parts),
    ...applicationHandlers(parts, caller),
    ...repositoryHandlers(parts),
    ...diagnosisHandlers(parts),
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
