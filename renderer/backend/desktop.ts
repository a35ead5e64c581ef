import type { DesktopBridge } from '../../server-core/api/desktop-bridge';
import { valueOf } from '../../server-core/api/failure';
import { message } from '../../server-core/api/message';
import type { Backend } from './backend';

export function desktopBackend({ call, onUpdate, onCommand, pathOf: pathOfFile }: DesktopBridge): Backend {
  const pathOf: Backend['pathOf'] = (item) => {
    if (typeof item === 'string') return Promise.resolve({ ok: true, value: item });
    const path = pathOfFile(item);
    return Promise.resolve(
      path ? { ok: true, value: path } : { ok: false, problem: message('SPDE3009E', { name: item.name }) },
    );
  };
  return {
    call,
    desktop: call,
    onUpdate,
    onCommand,
    pathOf,
    async connect(onProblem) {
      const outcome = await call('connect', {});
      if (!outcome.ok) onProblem(outcome.problem);
    },
    pick: async (kind, buttonLabel, isSingle) =>
      valueOf(await call('pickArtifacts', { kind, buttonLabel, isSingle })),
    async deploy(item, replace) {
      const found = await pathOf(item);
      return found.ok ? call('deploy', { path: found.value, replace }) : found;
    },
    deployableOf: (source) => (source.kind === 'path' ? source.path : undefined),
    reachable: (url) => url,
  };
}
