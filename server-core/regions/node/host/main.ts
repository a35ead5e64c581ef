/** The program of a region that runs bundles. Its argument is the folder of installed bundles. */
import { createBirpc } from 'birpc';
import { provideSessions } from '../agent/sessions';
import { superviseRegion, takeSettings } from '../agent/supervision';
import { enforceImports } from './enforce-imports';
import { Host } from './host';
import type { CoreFunctions, HostFunctions } from './protocol';

const [root = ''] = process.argv.splice(2);
const { watchdogSettings, sessions } = takeSettings();
const post = superviseRegion(watchdogSettings);
if (sessions) provideSessions(sessions);
const host: Host = new Host({
  update: (state) => void core.update(state),
  log: (...args) => void core.log(...args),
  notify: (event) => void core.notify(event),
  callService: (call) => core.callService(call),
});
const core = createBirpc<CoreFunctions, HostFunctions>(host.functions, {
  post,
  on: (receive) => process.on('message', receive),
  eventNames: ['update', 'log', 'notify'],
  timeout: -1,
});
enforceImports(root);
