import net from 'node:net';

export interface HostSettings {
  /** The server's own name, besides `localhost`. */
  readonly hostName: string;
  /** In lower case, with `*.` in front for all the names under one. If absent, applications answer to any name. */
  readonly allowedHosts?: readonly string[];
}

/** A request may be for one of the server's own names, for another that applications answer to, or for neither. */
export type HostKind = 'own' | 'allowed' | 'refused';

interface Host {
  readonly hostHeader: string;
  readonly name: string;
  /** The name is an IP address, `localhost` or one under that. */
  readonly isLocal: boolean;
}

/** Each request asks about its host twice, and most have the host of the one before. */
let last: Host = { hostHeader: '', name: '', isLocal: false };

export function hostNameOf(hostHeader?: string): string {
  return parseHost(hostHeader).name;
}

function parseHost(hostHeader = ''): Host {
  if (hostHeader !== last.hostHeader) {
    const name = hostHeader.replace(/\.?(:\d*)?$/, '').toLowerCase();
    const isAddress = net.isIP(name.replace(/^\[(.*)\]$/, '$1')) > 0;
    last = { hostHeader, name, isLocal: isAddress || name === 'localhost' || name.endsWith('.localhost') };
  }
  return last;
}

/** Another site can point its own name at this server (DNS rebinding), but not an IP address or `localhost`. */
export function kindOfHost(
  hostHeader: string | undefined,
  { hostName, allowedHosts }: HostSettings,
): HostKind {
  const { name, isLocal } = parseHost(hostHeader);
  if (isLocal || name === hostName.toLowerCase()) return 'own';
  const admits = (entry: string): boolean =>
    entry.startsWith('*.') ? name.endsWith(entry.slice(1)) : name === entry;
  return !allowedHosts || allowedHosts.some(admits) ? 'allowed' : 'refused';
}
