import type { ApplicationInfo, Source } from '../../server-core/api/application';
import type { CommandName } from '../../server-core/api/commands';
import type { Call, DesktopMethods, ServerMethods } from '../../server-core/api/contract';
import type { Outcome } from '../../server-core/api/failure';
import type { Message } from '../../server-core/api/message';
import type { Follower } from '../../server-core/api/server-state';

/** A dropped or chosen file, or a path on the server's machine. */
export type Deployable = File | string;
export type PickKind = 'files' | 'folders';

/** How the page reaches the server: IPC in the window, HTTP at /admin. Views can't tell which. */
export interface Backend {
  readonly call: Call<ServerMethods>;
  /** Absent in a browser. */
  readonly desktop?: Call<DesktopMethods>;
  onCommand(listener: (command: CommandName) => void): void;
  onUpdate(follower: Follower): void;
  /** Leads to a snapshot, or to `onProblem`, which is also called if the server is lost later. */
  connect(onProblem: (problem: Message) => void): Promise<void>;
  pick(kind: PickKind, buttonLabel?: string, isSingle?: boolean): Promise<readonly Deployable[]>;
  /** A path at which the server can read the item. A browser uploads the item to get one. */
  pathOf(item: Deployable): Promise<Outcome<string>>;
  deploy(item: Deployable, replace: boolean): Promise<Outcome<ApplicationInfo>>;
  /** The file or path that deploys this source again, if the page can still get at it. */
  deployableOf(source: Source): Deployable | undefined;
  /** The address at which this page's user reaches a port that the server knows as `url`. */
  reachable(url: string): string;
}
