import { readdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import type { InstalledBundle } from '../../modules/install/installed-bundle';
import type { BundleRegion } from '../../regions/node/bundle-region';
import type { Logger } from '../../serviceability/log';

const REGISTRATION = /\bregisterService\s*\(\s*(?:(['"`])([^'"`$\n]+)\1\s*,)?/g;
const SCRIPT = /\.[cm]?js$/;
const MOST_SCRIPTS = 500;

interface Starter {
  readonly installed: InstalledBundle;
  readonly region: BundleRegion;
  /** The services that the bundle's code registers. `undefined` stands for a name computed at run time. */
  services?: Promise<ReadonlySet<string | undefined>>;
  isReported?: boolean;
}

interface Link {
  readonly waiter: Starter;
  readonly service: string;
  readonly provider: Starter;
}

/**
 * Finds activators that can't finish starting because each waits for a service that the next would register afterwards.
 * No header declares a bundle's services, so they are read from the `registerService` calls in its scripts.
 */
export class ServiceDeadlocks {
  private readonly starters = new Set<Starter>();

  constructor(
    /** 0 turns the search for deadlocks off. */
    private readonly stuckSeconds: number,
    private readonly log: Logger,
  ) {}

  /** Returns a function to call once the bundle's start has ended. */
  watch(installed: InstalledBundle, region: BundleRegion): () => void {
    if (this.stuckSeconds === 0) return () => undefined;
    const starter = { installed, region };
    const timer = setInterval(
      () => void this.check(starter).catch(this.log.reportError),
      this.stuckSeconds * 1000,
    );
    this.starters.add(starter);
    return () => {
      clearInterval(timer);
      this.starters.delete(starter);
    };
  }

  private async check(first: Starter): Promise<void> {
    const cycle = await this.findCycle(first, first, new Set());
    if (!cycle || cycle.every(({ waiter }) => waiter.isReported)) return;
    if (!cycle.every(({ waiter }) => this.starters.has(waiter))) return;
    for (const { waiter } of cycle) waiter.isReported = true;
    const clauses = cycle.map(
      ({ waiter, service, provider }) =>
        `'${nameOf(waiter)}' waits for the service '${service}' of '${nameOf(provider)}'`,
    );
    this.log.write('SPCC0000E', {}, { reason: `${clauses.join(', and ')}.` });
  }

  private async findCycle(
    waiter: Starter,
    first: Starter,
    visited: Set<Starter>,
  ): Promise<Link[] | undefined> {
    visited.add(waiter);
    for (const link of await this.linksOf(waiter)) {
      if (link.provider === first) return [link];
      const rest = visited.has(link.provider)
        ? undefined
        : await this.findCycle(link.provider, first, visited);
      if (rest) return [link, ...rest];
    }
    return undefined;
  }

  private async linksOf(waiter: Starter): Promise<Link[]> {
    const links: Link[] = [];
    for (const service of awaitedBy(waiter)) {
      for (const provider of [...this.starters].filter((each) => awaitedBy(each).length > 0)) {
        const services = await (provider.services ??= servicesRegisteredIn(provider.installed.content));
        const mayProvide = services.has(undefined) && !awaitedBy(provider).includes(service);
        if (services.has(service) || mayProvide) links.push({ waiter, service, provider });
      }
    }
    return links;
  }
}

function nameOf({ installed }: Starter): string {
  return installed.bundle.name;
}

function awaitedBy({ installed, region }: Starter): string[] {
  return region.state.waits.filter(({ bundleId }) => bundleId === installed.id).map(({ name }) => name);
}

async function servicesRegisteredIn(root: string): Promise<Set<string | undefined>> {
  const names = new Set<string | undefined>();
  let scripts = 0;
  // The list grows while it is walked.
  const folders = [root];
  for (const folder of folders) {
    for (const child of await readdir(folder, { withFileTypes: true }).catch(() => [])) {
      const file = path.join(folder, child.name);
      if (child.isDirectory() && child.name !== 'node_modules') folders.push(file);
      if (!child.isFile() || !SCRIPT.test(child.name) || ++scripts > MOST_SCRIPTS) continue;
      for (const [, , name] of (await readFile(file, 'utf8').catch(() => '')).matchAll(REGISTRATION))
        names.add(name);
    }
  }
  return names;
}
