/** The program of a spare region. Once told its app, it acts as `node --require agent <script>` would. */
import Module from 'node:module';
import type { Assignment } from './protocol';
import { awaitApplication } from './readiness';
import { provideSessions } from './sessions';
import { superviseRegion, takeSettings } from './supervision';

const report = superviseRegion(takeSettings().watchdogSettings);

process.once('message', ({ cwd, env, execArgv, argv }: Assignment) => {
  process.chdir(cwd);
  Object.assign(process.env, env);
  process.argv.splice(1, Infinity, ...argv);
  // Node starts the app's forks with these options.
  process.execArgv = [...execArgv];
  // An ES module doesn't replace `mainModule`, so libraries would take this file for the app.
  Reflect.deleteProperty(process, 'mainModule');
  const { capture, sessions } = takeSettings();
  if (sessions) provideSessions(sessions);
  awaitApplication(capture, report);
  // From a tick of its own, so that no frame of ours shows in the app's stack traces.
  process.nextTick(Module.runMain, argv[0]);
});
