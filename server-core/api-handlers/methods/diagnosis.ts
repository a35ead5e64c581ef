import type { Handlers } from '../../api/contract';
import type { diagnosisMethods } from '../../api/methods/diagnosis';
import type { Limits } from '../../artifacts/limits';
import type { MBeanServer } from '../../management/mbeans/mbean-server';
import type { JmxBridge } from '../../monitoring/jmx-bridge';
import type { DumpStore } from '../../serviceability/dump-store';
import type { Dumps } from '../../serviceability/dumps';
import { listLogFiles, type LogDirectories } from '../../serviceability/log-files';
import { readLogPage } from '../../serviceability/log-reader';
import type { Trace } from '../../serviceability/trace';
import { readDumpFiles, zipDump } from '../dump-transfer';

interface DiagnosisHandlerDependencies {
  readonly logDirectories: LogDirectories;
  readonly accessLogDirectory: string;
  readonly trace: Pick<Trace, 'loggers' | 'setLevel'>;
  readonly dumps: Pick<Dumps, 'take'>;
  readonly dumpStore: Pick<DumpStore, 'list' | 'find' | 'read' | 'remove'>;
  readonly mbeans: MBeanServer;
  readonly jmxBridge: Pick<JmxBridge, 'open'>;
  readonly limits: Limits;
  readonly forceStop: AbortSignal;
}

export function diagnosisHandlers({
  logDirectories,
  accessLogDirectory,
  trace,
  dumps,
  dumpStore,
  mbeans,
  jmxBridge,
  limits,
  forceStop,
}: DiagnosisHandlerDependencies): Handlers<typeof diagnosisMethods> {
  return {
    listLogFiles: () => listLogFiles(logDirectories, accessLogDirectory),
    readLogFile: ({ path, cursor, tailBytes }) => readLogPage(path, cursor, tailBytes),
    listLoggers: () => trace.loggers,
    setTraceLevel: ({ pattern, level }) => trace.setLevel(pattern, level ?? undefined),
    takeDump: () => dumps.take(),
    listDumps: () => dumpStore.list(),
    readDump: ({ name, file }) => dumpStore.read(name, file),
    openDump: ({ path }) => readDumpFiles(path, limits),
    async exportDump({ name }) {
      const files = await readDumpFiles((await dumpStore.find(name)).folder, limits);
      return (await zipDump(name, files)).toString('base64');
    },
    deleteDump: ({ name }) => dumpStore.remove(name),
    openJmxBridge: () => jmxBridge.open(forceStop),
    listMBeans: ({ pattern }) => mbeans.search(pattern).map(String),
    describeMBean: ({ objectName }) => mbeans.describe(objectName),
    readMBean: ({ objectName }) => mbeans.readAll(objectName),
    writeMBean: ({ objectName, attribute, value }) => mbeans.write(objectName, attribute, value),
    invokeMBean: ({ objectName, operation, args = [], signature }) =>
      mbeans.invoke(objectName, operation, args, signature),
    readNotifications({ after = 0 }) {
      mbeans.announce();
      return mbeans.notifications.after(after);
    },
  };
}
