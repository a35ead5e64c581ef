import type { Keystore } from '../../support/keystore/keystore';

export interface ConnectorSettings {
  readonly protocol: 'http' | 'https' | 'ajp';
  readonly port: number;
  /** Loopback if absent. */
  readonly address?: string;
  /** The scheme that applications are told. A plain port says `https` behind a proxy that terminates TLS. */
  readonly scheme: 'http' | 'https';
  /** Milliseconds; 0 is no limit. */
  readonly connectionTimeout: number;
  readonly redirectPort?: number;
  /** The limits on requests in progress (`maxThreads`) and on requests that wait (`acceptCount`). */
  readonly maxThreads?: number;
  readonly acceptCount?: number;
  readonly compression?: { readonly minBytes: number; readonly mimeTypes: readonly string[] };
  readonly tls: TlsSettings;
  /** The secret that an AJP front end must send. */
  readonly secret?: string;
  readonly packetSize: number;
}

export interface TlsSettings {
  readonly keystore: Keystore;
  readonly truststore?: Pick<Keystore, 'file' | 'password'>;
  readonly clientAuth: boolean | 'want';
  readonly minVersion: 'TLSv1.2' | 'TLSv1.3';
  /** The host name for a generated self-signed certificate. */
  readonly hostName: string;
}
