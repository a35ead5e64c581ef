import path from 'node:path';
import { DEFAULT_KEYSTORE, protocolOf, type ConnectorConfig } from '../../config/servlet-container';
import type { Settings } from '../../config/settings';
import type { ConnectorSettings } from '../../container/connectors/settings';

/** Translates a connector in Tomcat's vocabulary into the container's. */
export function connectorSettingsOf(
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
  const pathOf = (file: string): string => path.resolve(servletConfigDirectory, file);
  const defaultKeystore = path.join(home, DEFAULT_KEYSTORE);
  const file = keystoreFile === undefined ? defaultKeystore : pathOf(keystoreFile);
  const protocol = protocolOf(connector);
  const minBytes =
    typeof compression === 'number'
      ? compression
      : compression === 'force'
        ? 0
        : connector.compressionMinSize;
  const mimeTypes = (connector.compressableMimeType ?? connector.compressibleMimeType)
    .toLowerCase()
    .split(',')
    .map((type) => type.trim());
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
      keystore: { file, password, keyPassword, alias, isDefault: file === defaultKeystore },
      truststore:
        truststoreFile === undefined ? undefined : { file: pathOf(truststoreFile), password: truststorePass },
      clientAuth,
      minVersion: connector.sslProtocol === 'TLSv1.3' ? 'TLSv1.3' : 'TLSv1.2',
      hostName,
    },
  };
}
