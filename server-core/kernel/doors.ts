import { resolve } from 'node:path';
import type { Origin } from '../api/application';
import {
  checked,
  dispatch,
  serverMethods,
  uploadParams,
  type Handlers,
  type ServerMethods,
} from '../api/contract';
import type { Door } from '../api/door';
import { outcomeOf, type Outcome } from '../api/failure';
import type { ServerInfo } from '../api/server-state';
import type { MBeanServer } from '../management/mbeans/mbean-server';
import type { Log } from '../serviceability/log';
import { waitAtMost } from '../support/waiting';
import type { Parts } from './assembly';
import { listExamples } from './examples';
import { itemsOf } from './repository-items';
import type { UpdateFeed } from './update-feed';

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

export interface DoorParts extends Parts {
  readonly mbeans: MBeanServer;
  readonly feed: UpdateFeed;
  readonly log: Log;
  readonly examples: string;
  readonly getServer: () => ServerInfo;
  readonly shutdown: (immediate: boolean) => void;
}

/** Implements the contract. Doors differ only in the origin that they record and their name in the log. */
export function openDoor(name: DoorName, parts: DoorParts): Door {
  const { deployer, container, repository, trace, dumps, mbeans, feed } = parts;
  const { modules, lifecycle } = deployer;
  const log = parts.log.as(name);
  const caller = { origin: originsByDoor[name], log };
  // A script that has been told of a failure does not expect the application to turn up later.
  const isStudio = caller.origin === 'Admin Console';
  const handlers: Handlers<ServerMethods> = {
    getServer: parts.getServer,
    listApplications: () => deployer.listApplications(),
    listExamples: () => listExamples(parts.examples),
    deploy({ path: written, retry = isStudio, ...options }) {
      const path = resolve(written);
      return deployer.deploy({
        source: { kind: 'path', path },
        original: { path },
        retry,
        ...options,
        ...caller,
      });
    },
    undeploy: (target) => deployer.undeploy(target, log),
    getApplication: (target) => lifecycle.infoOf(target),
    startApplication: (target) => lifecycle.start(target, log),
    stopApplication: (target) => lifecycle.stop(target, log),
    restartApplication: (target) => lifecycle.restart(target, log),
    rollback: ({ revision, ...target }) => lifecycle.rollBack(target, revision, log),
    refresh: ({ module, ...target }) => lifecycle.refresh(target, module, log),
    watch: ({ isWatched, ...target }) => lifecycle.watch(target, isWatched),
    getSettings: (target) => lifecycle.settingsOf(target),
    configure: ({ settings, ...target }) => lifecycle.configure(target, settings, log),
    dismissDeployment: ({ id }) => deployer.dismissDeployment(id),
    listRepository: async () =>
      itemsOf((await repository.current()).entries, deployer.listApplications(), modules.originsInUse),
    listBundles: () => deployer.listBundles(),
    listServices: () => modules.exchange.services,
    listDeployments: () => deployer.listDeployments(),
    listLoggers: () => trace.loggers,
    setTraceLevel: ({ pattern, level }) => trace.setLevel(pattern, level ?? undefined),
    takeDump: () => dumps.take(),
    listDumps: () => dumps.store.list(),
    readDump: ({ name, file }) => dumps.store.read(name, file),
    deleteDump: ({ name }) => dumps.store.remove(name),
    listMBeans: ({ pattern }) => mbeans.search(pattern).map(String),
    describeMBean: ({ objectName }) => mbeans.describe(objectName),
    readMBean: ({ objectName }) => mbeans.readAll(objectName),
    writeMBean: ({ objectName, attribute, value }) => mbeans.write(objectName, attribute, value),
    invokeMBean: ({ objectName, operation, args = [] }) => mbeans.invoke(objectName, operation, args),
    readNotifications({ after = 0 }) {
      mbeans.announce();
      return mbeans.notifications.after(after);
    },
    reopenConnector: ({ index, port }) => container.reopen(index, port),
    shutdown: ({ immediate = false }) => parts.shutdown(immediate),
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
          retry: isStudio,
          ...caller,
        });
      }).then(onceDumped),
    follow: (follower) => feed.follow(follower),
  };
}
