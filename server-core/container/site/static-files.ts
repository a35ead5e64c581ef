import { readdir, readFile, realpath } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import path from 'node:path';
import type { WebDescriptor } from '../../api/web-descriptor';
import type { Realm } from '../../realm/realm';
import { isInside } from '../../support/files';
import { Background } from '../../support/waiting';
import { redirect, sendStatus } from '../pages';
import type { MountedTarget, WebHandler } from '../web-handler';
import { isOpenToAll, refusalOf } from './guard';
import { findPublicFile, type Found } from './public-file';
import type { FileSender } from './sending';

const DEFAULT_WELCOME_FILES = ['index.html', 'index.htm'];

/** Finds the file that answers for a path that the folder does not have. */
export type FindSubstitute = (request: IncomingMessage, wanted: string) => Promise<Found | undefined>;

/** The extra rules for a WAR, which a plain site does not have. */
export interface WarRules {
  readonly descriptor: WebDescriptor;
  readonly realm: Realm;
}

/** Serves a folder, with conditional and range requests. */
export class StaticFiles implements WebHandler {
  /** An answer that fails destroys its response, so there is no error to report. */
  private readonly responses = new Background(() => undefined);

  private constructor(
    private readonly sender: FileSender,
    private readonly root: string,
    private readonly war: WarRules | undefined,
    private readonly findSubstitute: FindSubstitute | undefined,
  ) {}

  static async open(root: string, war?: WarRules, findSubstitute?: FindSubstitute): Promise<StaticFiles> {
    // `sending` is loaded with the first site, since its table of media types would slow every start.
    const sender = new (await import('./sending')).FileSender(war?.descriptor.mimeTypes);
    return new StaticFiles(sender, await realpath(root), war, findSubstitute);
  }

  /** `fallback` handles any request that is not for one of the files. */
  handle(
    request: IncomingMessage,
    response: ServerResponse,
    target: MountedTarget,
    fallback?: WebHandler,
  ): void {
    if (this.sender.sendCached(request, response, target.path)) {
      if (!response.writableFinished) this.responses.run(closingOf(response));
      return;
    }
    const answer = async (): Promise<void> => {
      // The fallback may have the request held for a later revision, so `drain` must not wait for its answer.
      if (fallback && !(await this.hasFileFor(request, target)))
        return fallback.handle(request, response, target);
      await this.serve(request, response, target);
      await closingOf(response);
    };
    this.responses.run(answer().catch(() => response.destroy()));
  }

  /** Settles when the responses under way have ended, after which the folder may go. */
  drain(): Promise<void> {
    return this.responses.idle();
  }

  private async serve(
    request: IncomingMessage,
    response: ServerResponse,
    target: MountedTarget,
  ): Promise<void> {
    const wanted = decodePath(target.path);
    if (wanted === undefined) return sendStatus(response, 400, 'The path is not valid.');
    const named = await this.find(wanted);
    const hasSlash = wanted.endsWith('/');
    const own = !hasSlash ? named : named?.isFolder ? await this.findWelcomeFile(wanted) : undefined;
    const found = own ?? (await this.findSubstitute?.(request, wanted));
    let isOpen = true;
    if (this.war && this.war.descriptor.constraints.length > 0) {
      // Check both the requested path and the path on disk. Letter case, a link or a welcome file can make
      // them differ.
      const real = found ? [`/${found.file.replaceAll(path.sep, '/')}`] : [];
      const paths = [path.posix.normalize(wanted), ...real].map((each) => each.normalize());
      const refusal = await refusalOf(request, response, paths, this.war.descriptor, this.war.realm);
      if (refusal) return this.sendError(response, refusal.status, refusal.explanation);
      isOpen = isOpenToAll(paths, this.war.descriptor);
    }
    if (found?.isFolder) return redirect(response, `${target.prefix}${target.path}/${target.query}`);
    if (!found) return this.sendError(response, 404, `There is nothing at ${target.prefix}${wanted}.`);
    if (request.method !== 'GET' && request.method !== 'HEAD')
      return this.sendError(response.setHeader('Allow', 'GET, HEAD'), 405, 'Static files can only be read.');
    // A client that left during the look-up would never close the file.
    if (response.destroyed) return;
    this.sender.send(request, response, found);
    // A substitute depends on the request's headers, and on files that are absent.
    if (own && isOpen) await this.sender.remember(target.path, wanted, own);
  }

  /** An error page is read directly, since it may lie in WEB-INF, which `find` hides. */
  private async sendError(response: ServerResponse, status: number, explanation: string): Promise<void> {
    const pages = status >= 400 ? this.war?.descriptor.errorPages : undefined;
    const location = pages?.get(status) ?? pages?.get(0);
    const file = location && (await realpath(path.join(this.root, location)).catch(() => undefined));
    const page = file && isInside(this.root, file) && (await readFile(file).catch(() => undefined));
    if (!page) return sendStatus(response, status, explanation);
    response
      .writeHead(status, { 'Content-Type': this.sender.typeOf(file), 'Content-Length': page.length })
      .end(page);
  }

  private async hasFileFor({ method }: IncomingMessage, target: MountedTarget): Promise<boolean> {
    const wanted = method === 'GET' || method === 'HEAD' ? decodePath(target.path) : undefined;
    const found = wanted && (await this.find(wanted));
    return Boolean(found && (!found.isFolder || (await this.findWelcomeFile(`${wanted}/`))));
  }

  private async findWelcomeFile(folder: string): Promise<Found | undefined> {
    const listed = this.war?.descriptor.welcomeFiles ?? [];
    for (const name of listed.length > 0 ? listed : DEFAULT_WELCOME_FILES) {
      const found = await this.find(folder + name);
      if (found && !found.isFolder) return found;
    }
    // A site from Windows may spell its page Index.html. A WAR keeps to Tomcat's rules.
    const names = this.war ? [] : await readdir(path.join(this.root, folder)).catch(() => []);
    const page = names.find((name) => DEFAULT_WELCOME_FILES.includes(name.toLowerCase()));
    const found = page === undefined ? undefined : await this.find(folder + page);
    return found?.isFolder ? undefined : found;
  }

  private find(wanted: string): Promise<Found | undefined> {
    return findPublicFile(this.root, wanted);
  }
}

async function closingOf(response: ServerResponse): Promise<void> {
  if (!response.destroyed) await new Promise((resolve) => response.once('close', resolve));
}

function decodePath(encoded: string): string | undefined {
  try {
    const decoded = decodeURIComponent(encoded);
    return /[\\\0]|%2f/i.test(encoded) || /[\\\0]/.test(decoded) ? undefined : decoded;
  } catch {
    return undefined;
  }
}
