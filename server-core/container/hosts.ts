import net from 'node:net';

export interface HostSettings {
  /** The server's own name, besides `localhost`. */
  readonly hostName: string;
  /** In lower case, with `*.` in front for all the names under one. If absent, applications answer to any name. */
  readonly allowedHosts?: readonly string[];
}

/** A request may be for one of the server's own names, for another that applications answer to, or for neither. */
export type HostKind = 'own' | 'allowed' | 'refused';

export function hostNameOf(hostHeader = ''): string {
  return hostHeader.replace(/\.?(:\d*)?$/, '').toLowerCase();
}

/** Another site can point its own name at this server (DNS rebinding), but not an IP address or `localhost`. */
export function kindOfHost(
  hostHeader: string | undefined,
  { hostName, allowedHosts }: HostSettings,
): HostKind {
  const name = hostNameOf(hostHeader);
  const isLocal = name === 'localhost' || name.endsWith('.localhost');
  if (isLocal || name === hostName.toLowerCase() || net.isIP(name.replace(/^\[(.*)\]$/, '$1'))) return 'own';
  const admits = (entry: string): boolean =>
    entry.startsWith('*.') ? name.endsWith(entry.slice(1)) : name === entry;
  return !allowedHosts || allowedHosts.some(admits) ? 'allowed' : 'refused';
}
