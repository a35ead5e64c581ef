import type { Handlers } from '../../api/contract';
import type { diagnosisMethods } from '../../api/methods/diagnosis';
import type { HandlerDependencies } from '../../kernel/api-handlers/handler-dependencies';
import { listLogFiles } from '../../serviceability/log-files';
import { readLogPage } from '../../serviceability/log-reader';
import { readDumpFiles, zipDump } from '../dump-transfer';

export function diagnosisHandlers({
  trace,
  dumps,
  mbeans,
  bridge,
  forceStop,
  settings,
}: HandlerDependencies): Handlers<typeof diagnosisMethods> {
  const { limits } = settings.config.deployer.deployer;
  return {
    listLogFiles: () => listLogFiles(settings.directories, settings.accessLogDirectory),
    readLogFile: ({ path, cursor, tailBytes }) => readLogPage(path, cursor, tailBytes),
    listLoggers: () => trace.loggers,
    setTraceLevel: ({ pattern, level }) => trace.setLevel(pattern, level ?? undefined),
    takeDump: () => dumps.take(),
    listDumps: () => dumps.store.list(),
    readDump: ({ name, file }) => dumps.store.read(name, file),
    openDump: ({ path }) => readDumpFiles(path, limits),
    async exportDump({ name }) {
      const files = await readDumpFiles((await dumps.store.find(name)).folder, limits);
      return (await zipDump(name, files)).toString('base64');
    },
    deleteDump: ({ name }) => dumps.store.remove(name),
    openJmxBridge: () => bridge.open(forceStop),
    listMBeans: ({ pattern }) => mbeans.search(pattern).map(String),
    describeMBean: ({ objectName }) => mbeans.describe(objectName),
    readMBean: ({ objectName }) => mbeans.readAll(objectName),
    writeMBean: ({ objectName, attribute, value }) => mbeans.write(objectName, attribute, value),
    invokeMBean: ({ objectName, operation, args = [] }) => mbeans.invoke(objectName, operation, args),
    readNotifications({ after = 0 }) {
      mbeans.announce();
      return mbeans.notifications.after(after);
    },
  };
}
