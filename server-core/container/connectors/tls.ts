import type { TlsOptions } from 'node:tls';
import { failure, reasonOf } from '../../api/failure';
import { openKeystore, readTruststore } from '../../support/keystore/keystore';
import type { TlsSettings } from './settings';

export async function tlsOptionsOf(settings: TlsSettings, port: number): Promise<TlsOptions> {
  const { keystore, truststore, clientAuth, minVersion, hostName } = settings;
  const refusal =
    (file: string) =>
    (error: unknown): never => {
      throw failure('SPSC3004E', { file, port }, { reason: reasonOf(error) });
    };
  const keys = await openKeystore(keystore, hostName).catch(refusal(keystore.file));
  if (!clientAuth) return { ...keys, minVersion };
  // Node's own list of authorities would admit anyone who has bought a certificate.
  if (!truststore)
    return refusal(keystore.file)("With clientAuth, 'truststoreFile' must say whose certificates to accept.");
  const ca = await readTruststore(truststore.file, truststore.password).catch(refusal(truststore.file));
  return { ...keys, minVersion, ca, requestCert: true, rejectUnauthorized: clientAuth === true };
}
