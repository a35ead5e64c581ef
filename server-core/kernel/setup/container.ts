import path from 'node:path';
import { reasonOf } from '../../api/failure';
import { message, type Message } from '../../api/message';
import {
  DEFAULT_ACCESS_PATTERN,
  DEFAULT_KEYSTORE,
  protocolOf,
  type ConnectorConfig,
} from '../../config/servlet-container';
import { AccessLog } from '../../container/access-log/access-log';
import { parsePattern } from '../../container/access-log/pattern';
import type { ConnectorSettings } from '../../container/connectors/settings';
import { Container } from '../../container/container';
import { Realm } from '../../realm/realm';
import { readUsers } from '../../realm/tomcat-users';
import type { Settings } from '../settings';
import type { StartupContext } from './core';

/** Its ports are opened later. */
export function setUpContainer(startup: StartupContext): { container: Container; realm: Realm } {
  const { settings, log, resources, onChange } = startup;
  const { usersFile: file } = settings;
  const {
    connectors,
    threadPool,
    realm: { digest },
  } = settings.config.servletContainer.servletContainer;
  const logger = log.as('container');
  const accessLog = openAccessLog(startup);
  resources.add(() => accessLog.close());
  const container = new Container(
    connectors.filter(({ enabled }) => enabled).map((each) => connectorSettingsOf(each, settings)),
    { accessLog, mostInProgress: threadPool.maxSize, log: logger, onChange },
  );
  resources.add(() => container.close());
  // The file is read at each sign-in.
  const reported = new Set<string | undefined>();
  const reportOnce = (slip: Message): void => {
    if (!reported.has(slip.reason)) logger.report(slip);
    reported.add(slip.reason);
  };
  const realm = new Realm({
    readUsers: () => readUsers(file, reportOnce),
    whenUnreadable: (reason) => message('SPSC3002E', { file }, { reason }),
    areDigests: digest !== undefined,
    report: (problem) => logger.report(problem),
  });
  return { container, realm };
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

function connectorSettingsOf(
  connector: ConnectorConfig,
  { home, config, servletConfigDirectory }: Settings,
): ConnectorSettings {
  const { hostName } = config.servletContainer.servletContainer;
  const { port, address, redirectPort, maxThreads, acceptCount, packetSize, compression, clientAuth } =
    connector;
  const {
    keystoreFile,
    keystorePass: password,
    keyPass: keyPassword,
    keyAlias: alias,
    truststoreFile,
    truststorePass = password,
  } = connector;
  const placeOf = (file: string): string => path.resolve(servletConfigDirectory, file);
  const homesOwn = path.join(home, DEFAULT_KEYSTORE);
  const file = keystoreFile === undefined ? homesOwn : placeOf(keystoreFile);
  const protocol = protocolOf(connector);
  const minBytes =
    typeof compression === 'number'
      ? compression
      : compression === 'force'
        ? 0
        : connector.compressionMinSize;
  const mimeTypes = (connector.compressableMimeType ?? connector.compressibleMimeType)
    .toLowerCase()
    .split(/\s*,\s*/);
  return {
    protocol,
    port,
    address,
    redirectPort,
    maxThreads,
    acceptCount,
    packetSize,
    scheme: protocol === 'https' || connector.secure ? 'https' : connector.scheme,
    connectionTimeout: Math.max(0, connector.connectionTimeout),
    compression: compression === 'off' ? undefined : { minBytes, mimeTypes },
    secret: connector.secret ?? connector.requiredSecret,
    tls: {
      keystore: { file, password, keyPassword, alias, isDefault: file === homesOwn },
      truststore:
        truststoreFile === undefined
          ? undefined
          : { file: placeOf(truststoreFile), password: truststorePass },
      clientAuth,
      minVersion: connector.sslProtocol === 'TLSv1.3' ? 'TLSv1.3' : 'TLSv1.2',
      hostName,
    },
  };
}
