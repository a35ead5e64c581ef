import { reasonOf } from '../../api/failure';
import { message, type Message } from '../../api/message';
import { DEFAULT_ACCESS_PATTERN } from '../../config/servlet-container';
import { AccessLog } from '../../container/access-log/access-log';
import { parsePattern } from '../../container/access-log/pattern';
import { Container } from '../../container/container';
import { Realm } from '../../realm/realm';
import { readUsers } from '../../realm/tomcat-users';
import { connectorSettingsOf } from './connector-settings';
import type { StartupContext } from './context';

/** The container's ports stay closed until the API is ready. */
export function setUpContainer(context: StartupContext): { container: Container; realm: Realm } {
  const { settings, log, resources, changes } = context;
  const { connectors, threadPool, hostName, allowedHosts } =
    settings.config.servletContainer.servletContainer;
  const accessLog = openAccessLog(context);
  resources.add(() => accessLog.close());
  const container = new Container(
    connectors.filter(({ enabled }) => enabled).map((each) => connectorSettingsOf(each, settings)),
    {
      accessLog,
      mostInProgress: threadPool.maxSize,
      hosts: { hostName, allowedHosts },
      log: log.as('container'),
      onChange: changes.notify,
    },
  );
  resources.add(() => container.close());
  return { container, realm: createRealm(context) };
}

function createRealm({ settings, log }: StartupContext): Realm {
  const { usersFile: file, config } = settings;
  const { digest } = config.servletContainer.servletContainer.realm;
  const logger = log.as('container');
  // The users file is read at each sign-in, and would repeat its warnings every time.
  const reported = new Set<string | undefined>();
  const reportOnce = (warning: Message): void => {
    if (!reported.has(warning.reason)) logger.report(warning);
    reported.add(warning.reason);
  };
  return new Realm({
    readUsers: async () => (file === undefined ? [] : readUsers(file, reportOnce)),
    whenUnreadable: (reason) => message('SPSC3002E', { file: file ?? '' }, { reason }),
    areDigests: digest !== undefined,
    report: (problem) => logger.report(problem),
  });
}

function openAccessLog({ settings, log }: StartupContext): AccessLog {
  const { logs } = settings.config.servletContainer.servletContainer;
  let pattern = logs.defaultAccessLogFormat;
  try {
    parsePattern(pattern);
  } catch (error) {
    log
      .as('container')
      .write('SPSC3008W', { setting: 'defaultAccessLogFormat' }, { reason: reasonOf(error) });
    pattern = DEFAULT_ACCESS_PATTERN;
  }
  const { globalAccessLogging: isGlobal, perApplicationAccessLogging: isPerApplication } = logs;
  const policy = settings.config.serviceability.trace.global;
  return new AccessLog(
    { directory: settings.accessLogDirectory, pattern, isGlobal, isPerApplication, policy },
    log,
  );
}
