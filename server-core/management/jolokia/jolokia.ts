import https from 'node:https';
import { reasonOf } from '../../api/failure';
import type { Logger } from '../../serviceability/log';
import { openKeystore, type Keystore } from '../../support/keystore/keystore';
import type { MBeanServer } from '../mbeans/mbean-server';
import { onFirstRequest } from '../on-first-request';
import { openPort, type OpenPort } from '../port';
import type { ListenerSettings } from './listener';

export interface JolokiaSettings extends ListenerSettings {
  readonly port: number;
  readonly address?: string;
  readonly keystore: Keystore;
}

/** Opens the port that serves the MBeans as JSON over TLS. If it can't be opened, the log says why. */
export async function openJolokia(
  mbeans: MBeanServer,
  settings: JolokiaSettings,
  log: Logger,
): Promise<OpenPort | undefined> {
  const { port, address, hostName, keystore } = settings;
  let keys: https.ServerOptions;
  try {
    keys = await openKeystore(keystore, hostName);
  } catch (error) {
    log.write('SPCN3009E', { file: keystore.file }, { reason: reasonOf(error) });
    return undefined;
  }
  const listener = onFirstRequest(
    async () => (await import('./listener')).jolokiaListener(mbeans, settings, log),
    log.reportError,
  );
  const createServer = (): https.Server => https.createServer(keys, listener);
  return openPort(
    { service: 'Jolokia', port, address, createServer, urlAt: (host) => `https://${host}/jolokia` },
    log,
  );
}
