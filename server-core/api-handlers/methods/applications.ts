import { resolve } from 'node:path';
import type { ApplicationInfo } from '../../api/application';
import type { Handlers } from '../../api/contract';
import type { applicationMethods } from '../../api/methods/applications';
import type { Target } from '../../deployer/lifecycle';
import {
  clusterOf,
  type Caller,
  type HandlerDependencies,
} from '../../kernel/api-handlers/handler-dependencies';
import { listExamples } from '../examples';

export function applicationHandlers(
  dependencies: HandlerDependencies,
  caller: Caller,
): Handlers<typeof applicationMethods> {
  const { deployer, modules, inventory, pages, samples } = dependencies;
  const { lifecycle } = deployer;
  const { log } = caller;
  const pageOf = ({ name }: Target): ApplicationInfo | undefined =>
    pages.applications.find((page) => page.name === name);
  const infoOf = (target: Target): ApplicationInfo => pageOf(target) ?? lifecycle.infoOf(target);
  const deployed = (target: Target): Target => {
    if (pageOf(target)) throw pages.refusal(target.name);
    return target;
  };
  return {
    listApplications: ({ all = false }) =>
      dependencies.listApplications().filter(({ isBuiltIn }) => all || !isBuiltIn),
    listExamples: () => listExamples(dependencies.installation.examples),
    deploy({ path: written, retry = caller.retry, ...options }) {
      const path = resolve(written);
      return deployer.deploy({
        source: { kind: 'path', path },
        original: { path },
        ...options,
        ...caller,
        retry,
      });
    },
    deployToFarm: ({ path }) => clusterOf(dependencies).farm.publish(resolve(path)),
    async undeploy(target) {
      const page = pageOf(target);
      const info = infoOf(target);
      if (info.origin === 'Farm') await dependencies.cluster?.farm.withdraw(info);
      if (page) await pages.undeploy(page.name);
      return page ?? deployer.undeploy(target, log);
    },
    getApplication: infoOf,
    startApplication: (target) => lifecycle.start(deployed(target), log),
    stopApplication: (target) => lifecycle.stop(deployed(target), log),
    restartApplication: (target) => lifecycle.restart(deployed(target), log),
    rollback: ({ revision, ...target }) => lifecycle.rollBack(deployed(target), revision, log),
    refresh: ({ module, ...target }) => lifecycle.refresh(deployed(target), module, log),
    watch: ({ isWatched, ...target }) => lifecycle.watch(deployed(target), isWatched),
    getSettings: (target) => lifecycle.settingsOf(deployed(target)),
    configure: ({ settings, ...target }) => lifecycle.configure(deployed(target), settings, log),
    dismissDeployment: ({ id }) => deployer.dismissDeployment(id),
    listDeployments: () => deployer.listDeployments(),
    check: ({ paths }) =>
      deployer.check(
        paths.map((each) => resolve(each)),
        log,
      ),
    readSamples: (target) => samples.of(infoOf(target)),
    listBundles: () => inventory.listBundles(),
    listServices: () => modules.services,
  };
}
