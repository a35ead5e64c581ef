/** The program of a region that runs bundles. Its arguments are the folder of installed bundles and the core's id. */
import { createBirpc } from 'birpc';
import { superviseRegion } from '../agent/supervision';
import { enforceImports } from './enforce-imports';
import { Host } from './host';
import type { CoreFunctions, HostFunctions } from './protocol';

const [root = '', corePid] = process.argv.splice(2);
const post = superviseRegion(Number(corePid), (reason) => void core.threw(reason));
const host: Host = new Host({
  update: (state) => void core.update(state),
  log: (...args) => void core.log(...args),
  callService: (call) => core.callService(call),
});
const core = createBirpc<CoreFunctions, HostFunctions>(host.functions, {
  post,
  on: (receive) => process.on('message', receive),
  eventNames: ['update', 'log', 'threw'],
  timeout: -1,
});
enforceImports(root);
