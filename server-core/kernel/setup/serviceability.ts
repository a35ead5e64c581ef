import os from 'node:os';
import { version } from '../../../package.json';
import { DumpStore } from '../../serviceability/dump-store';
import { Dumps } from '../../serviceability/dumps';
import { removeLogFiles, writeServerLog } from '../../serviceability/log-files';
import { Secrets } from '../../serviceability/secrets';
import { Trace } from '../../serviceability/trace';
import type { StartupContext } from './context';

interface Serviceability {
  readonly trace: Trace;
  readonly dumps: Dumps;
  readonly secrets: Secrets;
}

/** Opens the log, the trace and dumps, after removing the old ones for a clean start. */
export async function openServiceability({
  settings,
  log,
  resources,
}: StartupContext): Promise<Serviceability> {
  const { directories, config } = settings;
  const { trace: traceConfig, dump } = config.serviceability;
  const store = new DumpStore(directories.dump);
  if (settings.isCleanStart)
    await Promise.all([removeLogFiles(directories, settings.accessLogDirectory), store.keepLatest(0)]);

  resources.add(writeServerLog(log, directories.logs, traceConfig.global));
  const trace = new Trace({ ...traceConfig, directory: directories.trace }, log);
  resources.add(() => trace.close());

  const secrets = new Secrets(process.env);
  secrets.add(settings.passwords);
  const { node, electron } = process.versions;
  const about = [
    `dm Studio ${version} on Node ${node}${electron ? ` in Electron ${electron}` : ''}, ${os.type()} ${os.release()} ${os.arch()}`,
    `Home: ${settings.home}`,
  ];
  const dumps = new Dumps({ ...dump, store, secrets, log, about });
  resources.add(() => dumps.close());
  return { trace, dumps, secrets };
}
