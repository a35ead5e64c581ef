import type { DesktopBridge } from '../../server-core/api/desktop-bridge';
import { valueOf } from '../../server-core/api/failure';
import { message } from '../../server-core/api/message';
import type { Backend } from './backend';

export function desktopBackend({ call, onUpdate, pathOf }: DesktopBridge): Backend {
  return {
    call,
    canPickFolders: true,
    onUpdate,
    async connect(onProblem) {
      const outcome = await call('connect', {});
      if (!outcome.ok) onProblem(outcome.problem);
    },
    pick: async (kind) => valueOf(await call('pickArtifacts', { kind })),
    async deploy(item, replace) {
      if (typeof item === 'string') return call('deploy', { path: item, replace });
      const path = pathOf(item);
      if (!path) return { ok: false, problem: message('SPDE3009E', { name: item.name }) };
      return call('deploy', { path, replace });
    },
    deployableOf: (source) => (source.kind === 'path' ? source.path : undefined),
    reachable: (url) => url,
  };
}
