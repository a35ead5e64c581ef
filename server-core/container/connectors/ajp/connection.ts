import { STATUS_CODES } from 'node:http';
import net from 'node:net';
import type { Duplex } from 'node:stream';
import { reasonOf } from '../../../api/failure';
import { socketPeerOf, type PeerInfo } from '../../../support/peers';
import { isSameSecret } from '../../../support/secrets';
import { Channel } from './channel';
import {
  CPING,
  cpong,
  endResponse,
  FORWARD_REQUEST,
  MalformedPacket,
  readForwardRequest,
  sendHeaders,
  type ForwardRequest,
} from './codec';
import { relay } from './relay';

/**
 * The attributes that Tomcat accepts by default. Others are refused, since they have been used to make Tomcat
 * read any file (CVE-2020-1938).
 */
const KNOWN_ATTRIBUTES = new Set([
  // From mod_proxy_ajp and mod_jk.
  'AJP_REMOTE_PORT',
  'AJP_LOCAL_ADDR',
  'AJP_SSL_PROTOCOL',
  'JK_LB_ACTIVATION',
  // From IIS's redirector, for a request that came by TLS.
  'CERT_COOKIE',
  'CERT_FLAGS',
  'CERT_ISSUER',
  'CERT_SERIALNUMBER',
  'CERT_SUBJECT',
  'HTTPS_KEYSIZE',
  'HTTPS_SECRETKEYSIZE',
  'HTTPS_SERVER_ISSUER',
  'HTTPS_SERVER_SUBJECT',
  // The servlet API's own names for the facts of TLS.
  ...['cipher_suite', 'key_size', 'ssl_session', 'X509Certificate'].flatMap((name) => [
    `javax.servlet.request.${name}`,
    `jakarta.servlet.request.${name}`,
  ]),
]);

export interface AjpOptions {
  readonly secret?: string;
  readonly packetSize: number;
  readonly connectionTimeout: number;
  /** Takes a connection on which one HTTP request will come. */
  readonly deliver: (connection: Duplex, peer: PeerInfo) => void;
  readonly onRefusal: (reason: string) => void;
}

/** Serves one web server's requests in turn. Whatever goes wrong closes this connection, and no other. */
export function serveAjp(socket: net.Socket, options: AjpOptions): void {
  const channel = new Channel(socket, options.packetSize, options.connectionTimeout);
  const serve = async (): Promise<void> => {
    for (let payload = await channel.read(); payload; payload = await channel.read()) {
      if (payload[0] === CPING) await channel.write(cpong());
      else if (payload[0] !== FORWARD_REQUEST) throw new MalformedPacket('A packet is of an unknown type.');
      else if (!(await answer(readForwardRequest(payload), channel, socketPeerOf(socket), options))) return;
    }
  };
  void serve()
    .catch((error: unknown) => options.onRefusal(reasonOf(error)))
    .then(() => channel.close());
}

/** Returns whether the connection can take another request. */
async function answer(
  request: ForwardRequest,
  channel: Channel,
  socketPeer: PeerInfo,
  options: AjpOptions,
): Promise<boolean> {
  const { secret, deliver, onRefusal } = options;
  const unknownAttribute = request.namedAttributes.find(([name]) => !KNOWN_ATTRIBUTES.has(name));
  const refusal =
    secret && !isSameSecret(request.attributes.get('secret') ?? '', secret)
      ? 'Its secret is missing or wrong.'
      : unknownAttribute && `It sent the request attribute '${unknownAttribute[0].slice(0, 100)}'.`;
  if (!refusal)
    return relay(request, channel, (connection) => deliver(connection, forwardedPeerOf(request, socketPeer)));
  onRefusal(refusal);
  await channel.write(
    Buffer.concat([sendHeaders(403, STATUS_CODES[403] ?? '', [['Content-Length', '0']]), endResponse(false)]),
  );
  return false;
}

function forwardedPeerOf(
  { isTls, client, serverPort, attributes, namedAttributes }: ForwardRequest,
  socketPeer: PeerInfo,
): PeerInfo {
  const named = new Map(namedAttributes);
  const addressOr = (given: string | undefined, otherwise: string): string =>
    given && net.isIP(given) ? given : otherwise;
  return {
    scheme: isTls ? 'https' : 'http',
    client: addressOr(client, socketPeer.client),
    clientPort: Number(named.get('AJP_REMOTE_PORT')) || 0,
    localAddress: addressOr(named.get('AJP_LOCAL_ADDR'), socketPeer.localAddress),
    localPort: serverPort,
    certificate: /CERTIFICATE-----([\w\s+/=]+)-----END/
      .exec(attributes.get('ssl_cert') ?? '')?.[1]
      ?.replace(/\s/g, ''),
    isProxied: true,
  };
}
