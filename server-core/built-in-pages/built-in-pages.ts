import { rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { version } from '../../package.json';
import { NO_CAPABILITIES, type ApplicationInfo } from '../api/application';
import { failure, type Failure } from '../api/failure';
import type { Container } from '../container/container';
import type { Router } from '../container/router';
import type { Route } from '../container/web-handler';
import type { Logger } from '../serviceability/log';
import type { DisposableStore } from '../support/disposable-store';
import { isFile } from '../support/files';

const ADMIN = 'com.springsource.server.servlet.admin';
const SPLASH = 'com.springsource.server.servlet.splash';
const pages = new Map([
  [ADMIN, { contextPath: '/admin', title: 'the admin console' }],
  [SPLASH, { contextPath: '/', title: 'the splash page' }],
]);
/** Marks a pickup folder that has had the pages' files, so that a removed file is not written again. */
const MARKER_FILE = '.pages';
const SCAN_MS = 1000;

interface BuiltInPagesDependencies {
  readonly pickupDirectory: string;
  readonly container: Pick<Container, 'setBuiltIn'>;
  readonly router: Pick<Router, 'table' | 'showsSplash'>;
  readonly createAdminRoute: () => Route;
  /** Takes the timer that scans the pickup folder. */
  readonly resources: DisposableStore;
  readonly log: Logger;
  readonly onChange: () => void;
}

/** The admin console and the splash page. As in dm Server, each is served while its file is in pickup. */
export class BuiltInPages {
  /** The time of deployment of each page that is served, by name. */
  private deployed = new Map<string, string>();
  private adminRoute?: Route;

  constructor(private readonly dependencies: BuiltInPagesDependencies) {}

  get applications(): ApplicationInfo[] {
    const { router } = this.dependencies;
    const isRootTaken = router.table.routes.some(({ contextPath }) => contextPath === '/');
    return [...this.deployed].map(([name, deployedAt]) => ({
      id: name,
      capabilities: NO_CAPABILITIES,
      name,
      version,
      type: 'site',
      state: 'ACTIVE',
      origin: 'Hot Deployed',
      contextPath: name === SPLASH && isRootTaken ? undefined : pages.get(name)?.contextPath,
      source: { kind: 'path', path: this.fileOf(name) },
      deployedAt,
      modules: [{ name, version, type: 'site' }],
      revisions: [],
      dependants: [],
      isBuiltIn: true,
    }));
  }

  async open(): Promise<void> {
    const { resources, onChange } = this.dependencies;
    await this.writeFilesOnce().catch(() => undefined);
    // If the pickup folder can't be written, every page is served.
    const now = new Date().toISOString();
    this.serve((await this.readFileTimes()) ?? new Map([...pages.keys()].map((name) => [name, now])));
    // Nothing is logged: a script that waits for the first SPDE0010I means its own application's.
    onChange();
    const timer = setInterval(() => void this.scan(), SCAN_MS);
    resources.add(() => clearInterval(timer));
  }

  async undeploy(name: string): Promise<void> {
    if (name === ADMIN) throw this.refusal(name);
    await rm(this.fileOf(name), { force: true });
    await this.scan();
  }

  /** The failure for an operation that a built-in page does not support. */
  refusal(application: string): Failure {
    return failure('SPDE3078E', { application, file: this.fileOf(application) });
  }

  private async writeFilesOnce(): Promise<void> {
    if (await isFile(this.markerFile)) return;
    for (const [name, { contextPath, title }] of pages)
      await writeFile(
        this.fileOf(name),
        `While a file of this name is here, ${title} is served at ${contextPath}.\n`,
      );
    await writeFile(this.markerFile, '');
  }

  /** Serves the pages whose files have appeared, and stops serving those whose files have gone. */
  private async scan(): Promise<void> {
    const { log, onChange } = this.dependencies;
    const found = await this.readFileTimes();
    if (!found) return;
    const changed = [...pages.keys()].filter((name) => found.has(name) !== this.deployed.has(name));
    if (changed.length === 0) return;
    this.serve(found);
    for (const application of changed)
      log.write(found.has(application) ? 'SPDE0010I' : 'SPDE0012I', { application, version });
    onChange();
  }

  /** Undefined without the marker, since a pickup folder that has vanished says nothing about the pages. */
  private async readFileTimes(): Promise<Map<string, string> | undefined> {
    if (!(await modifiedTimeOf(this.markerFile))) return undefined;
    const times = new Map<string, string>();
    for (const name of pages.keys()) {
      const time = await modifiedTimeOf(this.fileOf(name));
      if (time) times.set(name, time);
    }
    return times;
  }

  private serve(deployed: Map<string, string>): void {
    const { container, router, createAdminRoute } = this.dependencies;
    this.deployed = deployed;
    container.setBuiltIn(deployed.has(ADMIN) ? [(this.adminRoute ??= createAdminRoute())] : []);
    router.showsSplash = deployed.has(SPLASH);
  }

  private get markerFile(): string {
    return path.join(this.dependencies.pickupDirectory, MARKER_FILE);
  }

  private fileOf(name: string): string {
    return path.join(this.dependencies.pickupDirectory, `${name}.builtin`);
  }
}

async function modifiedTimeOf(file: string): Promise<string | undefined> {
  return (await stat(file).catch(() => undefined))?.mtime.toISOString();
}
