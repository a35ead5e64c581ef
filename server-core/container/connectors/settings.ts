import type { Keystore } from '../../support/keystore/keystore';

export interface ConnectorSettings {
  readonly protocol: 'http' | 'https' | 'ajp';
  readonly port: number;
  /** Loopback if absent. */
  readonly address?: string;
  /** What applications are told. A plain port says `https` behind a proxy that has ended the TLS. */
  readonly scheme: 'http' | 'https';
  /** Milliseconds; 0 is no limit. */
  readonly connectionTimeout: number;
  readonly redirectPort?: number;
  /** Requests in progress, and those that may wait for a turn. */
  readonly maxThreads?: number;
  readonly acceptCount?: number;
  readonly compression?: { readonly minBytes: number; readonly mimeTypes: readonly string[] };
  readonly tls: TlsSettings;
  /** AJP's. */
  readonly secret?: string;
  readonly packetSize: number;
}

export interface TlsSettings {
  readonly keystore: Keystore;
  readonly truststore?: Pick<Keystore, 'file' | 'password'>;
  readonly clientAuth: boolean | 'want';
  readonly minVersion: 'TLSv1.2' | 'TLSv1.3';
  /** For a key that is generated. */
  readonly hostName: string;
}
