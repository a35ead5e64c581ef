import { z } from 'zod';
import type { Capabilities, Identity } from '../api/application';
import type { Message } from '../api/message';
import type { RunSettings } from '../api/run-settings';
import type { ReadContext } from '../artifacts/limits';
import type { WebHandler } from '../container/web-handler';
import type { DisposableStore } from '../support/disposable-store';

/**
 * How a revision runs, as plain data. A kind makes it once and the journal keeps it, so a start detects nothing. The
 * other keys belong to the runtime that it names. Paths in it are relative to the revision's content, and use `/`.
 */
export const launchSpecSchema = z.looseObject({
  runtime: z.string(),
  /** The artifact is a project that has a build of its own. */
  isBuilt: z.boolean().optional(),
});
export type LaunchSpec = z.output<typeof launchSpecSchema>;

export type RuntimeCapabilities = Omit<Capabilities, 'canRefreshModules'>;

export interface StartContext extends ReadContext {
  readonly application: Identity;
  readonly revision: { readonly id: string; readonly content: string };
  readonly settings: RunSettings;
  /** The application's lasting folder. It exists if the runtime runs code, which the runtime tells of it. */
  readonly dataDirectory: string;
  /** The revisions that this one is to take over from. */
  readonly replaces: readonly string[];
  /** The application's other revisions that are kept. The one that ran last comes first. */
  readonly history: readonly { readonly content: string; readonly spec?: LaunchSpec }[];
  /** All modules of the replaced revision run, and a whole application is never traded for part of one. */
  readonly requireAllModules: boolean;
  /** Owns all that the start creates. It is disposed of when the start fails or the revision stops. */
  readonly resources: DisposableStore;
  /** Tells the window what the start is waiting for, or with `undefined` that it no longer is. */
  readonly onProgress: (activity: string | undefined) => void;
  /** Logs a warning, and adds it to those of the deployment. */
  readonly warn: (warning: Message) => void;
}

/** The files in a revision's top folder that are read as they are asked for, and so can be replaced while it runs. */
export interface Pages {
  /** `entry` is a path with `/`. */
  includes(entry: string): boolean;
  /** Makes the next requests get the files that are there now. Gives false if only a restart would. */
  reload(): Promise<boolean>;
}

export interface RunningRevision {
  handlerAt(contextPath: string): WebHandler | undefined;
  /** The application's pages expect to be at the root of a host. */
  readonly prefersHost?: boolean;
  /** The Web-AccessLog header of the module that is served at the path. */
  accessLogAt?(contextPath: string): string | undefined;
  readonly pages?: Pages;
  /** Settles with the reason once the process is gone. Absent where there is no process. */
  readonly ended?: Promise<Message>;
  /** The revision has turned out to serve no HTTP, although it has a context path. */
  readonly isWorker?: boolean;
  /** Settles when `isWorker` may have changed. */
  readonly beginsServing?: Promise<unknown>;
  /** Why some modules did not start, by their index in the list of modules. */
  readonly moduleProblems?: ReadonlyMap<number, Message>;
  /** The revision has a process of its own, which may yet die just after it has said that it is ready. */
  readonly hasOwnProcess?: boolean;
  /**
   * Says why a second revision could not run beside this one, in a sentence such as "It listens on port 1935.". The
   * files in the revision and in the data folder are the deployer's to check. In a restart the two are one revision.
   */
  findExclusiveUse?(isRestart: boolean): Promise<string | undefined>;
  /** Switches this revision's services in for those of the revisions that it replaces. */
  takeOver?(): void;
  /** Takes no more requests or calls, and settles when those under way have been answered. */
  drain(): Promise<unknown>;
  /** Settles when the WebSockets have closed. */
  drainSockets?(): Promise<unknown>;
}

/** The folders in which a revision's code may write. What it writes there is carried into the next revision. */
export interface WritableFolders {
  /** The working directory, or the folder that the application takes for its own. */
  readonly top: string;
  /** The folders of modules that are installed elsewhere, by a name that stays the same between revisions. */
  readonly modules?: ReadonlyMap<string, string>;
}

/** One way to run a revision. `runtimes/index.ts` lists them. */
export interface Runtime<Spec extends LaunchSpec = LaunchSpec> {
  /** The `runtime` of the specs that it takes. */
  readonly name: Spec['runtime'];
  /** Checks a spec from the journal. A key that is added later needs a default, so that older specs still run. */
  readonly specSchema: z.ZodType<Spec>;
  capabilities(spec: Spec): RuntimeCapabilities;
  /** Absent if the runtime runs no code. */
  writableFolders?(spec: Spec, revision: StartContext['revision']): WritableFolders;
  /** Returns once the revision is ready for requests. */
  start(spec: Spec, context: StartContext): Promise<RunningRevision>;
}
