import { rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { version } from '../../package.json';
import { NO_CAPABILITIES, type ApplicationInfo } from '../api/application';
import { failure, type Failure } from '../api/failure';
import type { Container } from '../container/container';
import type { Route } from '../container/web-handler';
import type { StartupContext } from '../kernel/setup/core';
import { isFile } from '../support/files';

const ADMIN = 'com.springsource.server.servlet.admin';
const SPLASH = 'com.springsource.server.servlet.splash';
const pages = new Map([
  [ADMIN, { contextPath: '/admin', title: 'the admin console' }],
  [SPLASH, { contextPath: '/', title: 'the splash page' }],
]);
/** Says that the pages' files have been put in this pickup folder once, so that one which is removed stays away. */
const OFFERED = '.pages';
const LOOK_MS = 1000;

/** The admin console and the splash page. As in dm Server, each is there for as long as its file is in pickup. */
export class BuiltInPages {
  /** When each that is on was deployed. */
  private deployed = new Map<string, string>();
  private adminRoute?: Route;
  private readonly pickup: string;

  constructor(
    private readonly createAdminRoute: () => Route,
    private readonly container: Container,
    private readonly startup: StartupContext,
  ) {
    this.pickup = startup.settings.directories.pickup;
  }

  get applications(): ApplicationInfo[] {
    const isRootTaken = this.container.router.table.routes.some(({ contextPath }) => contextPath === '/');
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
    // If pickup can't be written, the pages are simply on.
    await this.offer().catch(() => undefined);
    await this.look(true);
    const timer = setInterval(() => void this.look(), LOOK_MS);
    this.startup.resources.add(() => clearInterval(timer));
  }

  async undeploy(name: string): Promise<void> {
    if (name === ADMIN) throw this.refusal(name);
    await rm(this.fileOf(name), { force: true });
    await this.look();
  }

  refusal(application: string): Failure {
    return failure('SPDE3078E', { application, file: this.fileOf(application) });
  }

  private async offer(): Promise<void> {
    const marker = path.join(this.pickup, OFFERED);
    if (await isFile(marker)) return;
    for (const [name, { contextPath, title }] of pages)
      await writeFile(
        this.fileOf(name),
        `While a file of this name is here, ${title} is served at ${contextPath}.\n`,
      );
    await writeFile(marker, '');
  }

  private async look(isFirst = false): Promise<void> {
    const timeOf = async (file: string): Promise<string | undefined> =>
      (await stat(file).catch(() => undefined))?.mtime.toISOString();
    const wasOffered = await timeOf(path.join(this.pickup, OFFERED));
    // A pickup folder that has vanished says nothing about its files.
    if (!wasOffered && !isFirst) return;
    const found = new Map<string, string>();
    for (const name of pages.keys()) {
      const time = wasOffered ? await timeOf(this.fileOf(name)) : new Date().toISOString();
      if (time) found.set(name, time);
    }
    const changed = [...pages.keys()].filter((name) => found.has(name) !== this.deployed.has(name));
    if (changed.length === 0 && !isFirst) return;
    this.deployed = found;
    this.container.setBuiltIn(found.has(ADMIN) ? [(this.adminRoute ??= this.createAdminRoute())] : []);
    this.container.router.showsSplash = found.has(SPLASH);
    // A script that waits for the first SPDE0010I after a start means its own application's.
    for (const application of isFirst ? [] : changed)
      this.startup.log
        .as('fs-watcher')
        .write(found.has(application) ? 'SPDE0010I' : 'SPDE0012I', { application, version });
    this.startup.onChange();
  }

  private fileOf(name: string): string {
    return path.join(this.pickup, `${name}.builtin`);
  }
}
