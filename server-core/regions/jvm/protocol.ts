/** The calls between the core and `resources/jvm-host`. An owner is the id of one run of an application. */
import type { ThreadStack } from '../../api/activity';
import type { ServiceInfo } from '../../api/bundles';
import type { TraceLevel } from '../../api/log';
import type { MBeanEvent, MBeanInfo, MBeanNotification, ValueForm } from '../../api/mbeans';
import type { Usage } from '../../api/regions';
import type { SessionFunctions } from '../../api/sessions';
import type { Tomcat } from './pins';

export interface Fault {
  readonly reason: string;
  readonly detail: string;
}

export interface Installation {
  readonly id: string;
  /** Bundles with the same scope see each other. */
  readonly scope?: string;
  /** The host bundle's folder, then its fragments' folders. */
  readonly folders: readonly string[];
  /** A wire with no `provider` leads to the system bundle. */
  readonly wires: readonly {
    readonly namespace: string;
    readonly name: string;
    readonly provider?: string;
  }[];
  /** The name and version, if the bundle is a fragment of the system bundle. */
  readonly extension?: string;
  /** For each kind of context that the bundle has, the id of the one extender that may create it, or nothing. */
  readonly extenders: Readonly<Partial<Record<string, string>>>;
  /** The kinds of context that the bundle creates for others. */
  readonly extenderOf: readonly string[];
  /** The services that a scoped bundle's contexts will publish. */
  readonly services: readonly { readonly names: readonly string[]; readonly properties: object }[];
}

export interface JavaConfiguration {
  readonly artifact: string;
  /** For a factory configuration, the name that tells it from the factory's others. */
  readonly pid: string;
  readonly factoryPid?: string;
  readonly values: Readonly<Record<string, string>>;
}

export interface Platform {
  readonly version: string;
  readonly capabilities: readonly {
    readonly namespace: string;
    readonly attributes: Record<string, { type: 'Version' | 'String'; isList: boolean; values: string[] }>;
  }[];
}

export interface WebApplication {
  readonly id: string;
  readonly owner: string;
  readonly tomcat: Tomcat;
  readonly contextPath: string;
  readonly documentRoot: string;
  readonly workFolder: string;
  readonly dataFolder: string;
  readonly bundle?: string;
  readonly isWar: boolean;
  /** A `SpringModule` of `artifacts/modular/web-module.ts`. */
  readonly springModule?: object;
  readonly secret: string;
  readonly jvmRoute: string;
  /** In a cluster, the name that the application's sessions are kept under. */
  readonly sessionsOf?: string;
  /** Outside a cluster, the file that keeps the sessions while no revision runs. */
  readonly sessionFile: string;
  readonly maxThreads: number;
  readonly redirectPort: number;
  /** Attributes of Tomcat's connector. */
  readonly connectorSettings: Readonly<Record<string, string>>;
  /** The home's `lib` folder and its jars. */
  readonly libraries: readonly string[];
  readonly defaultWebXml?: string;
  readonly defaultContextXml?: string;
}

export interface StartedWeb {
  /** On loopback. */
  readonly port: number;
  /** A sentence for each JNDI resource that can't work. */
  readonly resourceFaults: readonly string[];
}

export interface PackedSession {
  readonly expiresAt: number;
  readonly base64: string;
}

/** A TCP port of an executable jar. `wanted` is the one that it asked for, which is 0 for any. */
export interface JarListener {
  readonly host: string;
  readonly port: number;
  readonly wanted: number;
}

export interface JarProgress {
  readonly listeners: readonly JarListener[];
  /** The JVM's process and those below it. */
  readonly pids: readonly number[];
  readonly isMainRunning: boolean;
  /** CPU time, of the main thread and of all the application's threads and child processes. */
  readonly mainMillis: number;
  readonly totalMillis: number;
}

/** Something that an application does, and that two revisions of it can't do at once. */
export interface ExclusiveUse {
  /**
   * A `port` and a `lock` are held now. `locked` and `written` have happened since the JVM started. `native` is a change
   * that the application may have made from outside Java, and `unknown` means that the JVM can't tell.
   */
  readonly kind: 'port' | 'lock' | 'locked' | 'written' | 'native' | 'unknown';
  /** The port's number or the file's path. */
  readonly subject: string;
  /** The id of the repository's bundle, if the use is that bundle's. */
  readonly bundle?: string;
}

export interface OwnedStack extends ThreadStack {
  readonly owner?: string;
  readonly isPaused: boolean;
}

export interface JvmState {
  readonly mbeans: readonly { readonly objectName: string; readonly owner?: string }[];
  readonly services: readonly (Pick<ServiceInfo, 'bundleId' | 'properties'> & {
    readonly names: readonly string[];
    readonly isScoped: boolean;
    readonly users: readonly string[];
  })[];
  /** The services that contexts wait for, as OSGi filters. */
  readonly waits: readonly { readonly bundleId: string; readonly filter: string }[];
  readonly deadlocked: readonly OwnedStack[];
}

/** The calls from the core to the JVM. Each rejects with a `Fault`. A `task` names the working thread. */
export interface HostFunctions {
  describePlatform(): Platform;
  openApplication(owner: string, name: string, replaced: readonly string[]): void;
  closeApplication(owner: string): void;
  findExclusiveUse(owner: string, bundles: readonly string[]): ExclusiveUse | null | undefined;
  install(installations: readonly Installation[]): void;
  /** Sets the folders that `getDataFile` gives, by installation id. */
  assignDataAreas(folders: Readonly<Record<string, string>>): void;
  uninstall(ids: readonly string[]): void;
  startBundle(task: string, id: string, owner: string | undefined, contextBundle: string | undefined): void;
  /** Returns once the started bundle's contexts are up, with a sentence for each component that failed. */
  awaitContexts(task: string, id: string): string[];
  /** Replaces the configurations that come from artifacts. */
  configure(configurations: readonly JavaConfiguration[]): void;
  stopBundle(task: string, id: string): void;
  startWeb(task: string, application: WebApplication): StartedWeb;
  stopWeb(task: string, tomcat: Tomcat, id: string): void;
  /** Gives false if the web application would not notice a changed JSP. */
  reloadPages(tomcat: Tomcat, id: string): boolean;
  /** Gives up a session of the web application whose session file this is. */
  giveSession(file: string, id: string): PackedSession | undefined;
  interrupt(task: string): void;
  setLevels(byLogger: Readonly<Record<string, TraceLevel>>): void;
  listThreads(): OwnedStack[];
  measure(): Usage;
  dumpHeap(file: string): void;
  /** Writes the loaded classes to the file. Returns the options to archive them with, or nothing if the JVM uses no archive. */
  listClasses(file: string): string[] | null | undefined;
  describeMBean(name: string): MBeanInfo;
  readMBean(name: string, attribute: string, form?: ValueForm): unknown;
  writeMBean(name: string, attribute: string, value: unknown): void;
  invokeMBean(
    name: string,
    operation: string,
    args: readonly unknown[],
    signature: readonly string[],
    form?: ValueForm,
  ): unknown;
  /** Returns the address for JMX clients. */
  openBridge(): string;
  updateBridge(names: readonly string[], events: readonly MBeanNotification[]): void;
}

/** An executable jar's JVM answers these, and of `HostFunctions` only those for threads, classes, MBeans and exclusive uses. */
export interface JarFunctions {
  readProgress(): JarProgress;
  /** Answers when the main thread has ended, or the time is up. */
  awaitMainEnd(mostMillis: number): void;
  /** Makes the JVM begin to report its state. */
  finishStart(): void;
  /** Never answers. */
  exit(): void;
}

/** The core's MBeans, as the bridge reaches them. */
export interface BridgedBeans {
  describeCoreBean(name: string): Promise<MBeanInfo>;
  readCoreBean(name: string, attribute: string): Promise<unknown>;
  writeCoreBean(name: string, attribute: string, value: unknown): Promise<void>;
  invokeCoreBean(
    name: string,
    operation: string,
    args: readonly unknown[],
    signature: readonly string[] | null,
  ): Promise<unknown>;
}

/** Returns the user's roles. `isLocal` is true for a request that came straight from this machine. */
export type Authenticate = (
  name: string,
  password: string,
  address: string,
  isLocal: boolean,
) => Promise<readonly string[] | undefined>;

export interface CoreFunctions extends BridgedBeans, SessionFunctions {
  readonly authenticate: Authenticate;
  print(owner: string | null, stream: 'out' | 'err', line: string): void;
  log(owner: string | null, logger: string, level: TraceLevel, text: string): void;
  update(state: JvmState): void;
  notify(event: MBeanEvent): void;
  /** Asks the JVMs that run earlier revisions. */
  takeSession(file: string, id: string): Promise<PackedSession | undefined>;
  /** Reports the application that allocates the most while the heap is filling up. */
  allocating(owner: string): void;
  /** Reports the thread that has called System.exit. */
  exiting(stack: OwnedStack): void;
}
