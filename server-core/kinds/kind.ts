import type { Identity, MemberSource, ModuleInfo, Preview } from '../api/application';
import type { Failure } from '../api/failure';
import type { Message } from '../api/message';
import type { RunSettings } from '../api/run-settings';
import type { Contents, Place } from '../artifacts/contents/contents';
import type { ReadContext } from '../artifacts/limits';
import type { ModularArtifact } from '../artifacts/modular/model';
import type { FindMember } from '../artifacts/modular/module-collector';
import type { ModuleSystem } from '../modules/module-system';
import type { Library } from '../osgi/bundle';
import type { MissingBundlePolicy } from '../proposals/missing-bundles';
import type { Jvm } from '../regions/jvm/jvm';
import type { NodeRegions } from '../regions/node/node-region';
import type { Repository } from '../repository/repository';
import type { LaunchSpec } from '../runtimes/runtime';
import type { Logger } from '../serviceability/log';

export type { FindMember, MissingBundlePolicy };

/** An artifact where it lies: in a work copy, in the user's folder, or still in its archive. */
export interface ArtifactFiles {
  /** The name that the artifact arrived under. */
  readonly fileName: string;
  /** The artifact's top, which is inside the wrapping folder if there is one. */
  readonly place: Place;
  /** Absent for a text file and for a tarball that has not been unpacked. */
  readonly contents?: Contents;
  /** `place.path` is a zip, and `contents` is its top. */
  readonly isArchive?: boolean;
  readonly context: ReadContext;
}

/** The description of an artifact. A kind may add keys of its own. */
export interface Artifact extends Identity {
  /** The first path, if the artifact's modules have several. Absent if it serves no HTTP. */
  readonly contextPath?: string;
  /** If the name is one that many projects share, these are tried in turn when another source has it. */
  readonly otherNames?: readonly Pick<Artifact, 'name' | 'contextPath'>[];
  readonly warnings?: readonly Message[];
  /** The name that `pack` gives its archive, if that is not the folder's name with `.zip`. */
  readonly archiveName?: string;
  /** Present if other applications may be wired to this one, or this one to others. */
  readonly modules?: readonly ModuleInfo[];
  /** Present if a module can be refreshed while the others stay as they are. */
  readonly memberSource?: MemberSource;
  /** The file or folder that each embedded member is, by the member's name. */
  readonly memberPaths?: ReadonlyMap<string, string>;
  /** The artifact's part in a resolution. Artifacts that are judged together resolve as one set. */
  readonly resolverInput?: { readonly application?: ModularArtifact; readonly library?: Library };
}

export interface PrepareContext extends ReadContext {
  readonly revision: {
    readonly id: string;
    readonly folder: string;
    /** The work copy, which a kind may change. */
    readonly content: string;
    readonly workDirectory: string;
  };
  /** The path that the work copy was taken from. Absent for an upload. */
  readonly original?: string;
  /** The revisions that this one is to take over from. */
  readonly replaces: readonly string[];
  /** The work copy of the revision that the same source runs now. */
  readonly previous?: string;
  readonly settings: RunSettings;
  readonly isWatched?: boolean;
  /** A watched folder has changed, and the revision before goes on serving if this one fails. */
  readonly isSave?: boolean;
  /** Present if bundles that the artifact lacks are to be looked for. */
  readonly ifMissing?: MissingBundlePolicy;
  readonly log: Logger;
  /** Tells the window of a long step, such as a download. */
  readonly onProgress: (activity: string) => void;
  /** Shows a line that a tool has printed. */
  readonly onOutput: (line: string) => void;
  /** Enters the stage `build`, for a kind that can build only once it has its packages. */
  readonly beginBuild: () => void;
}

export interface BuildContext extends ReadContext {
  /** A folder that does not exist yet, and is removed after the deployment. */
  readonly scratch: string;
  readonly workDirectory: string;
  /** The project came as an archive, and its folder is not the user's. */
  readonly isUnpacked: boolean;
  readonly settings: RunSettings;
  readonly log: Logger;
  readonly onOutput: (line: string) => void;
}

export interface BuildOutput {
  readonly path: string;
  /** The name that the output is deployed under. */
  readonly fileName: string;
}

/** The files that a project is built from. */
export interface ProjectSources {
  readonly root: string;
  /** `entry` is a path from `root`, with `/`. */
  readonly isOutput: (entry: string) => boolean;
  /** Where in its output a build puts a source file that it only copies. */
  readonly copiedTo: (entry: string) => string | undefined;
}

/** The larger folder that an application's own can't run without, such as its workspace. */
export interface Enclosure {
  readonly root: string;
  /** The application's folder, which lies in `root`. */
  readonly folder: string;
  /** True for an entry that the application does not need. `entry` is a path from `root`, with `/`. */
  readonly isOutside?: (entry: string) => boolean;
}

/** The parts of a running server that kinds may use. Detecting and describing use none, and so need no server. */
export interface KindServices {
  readonly repository: Repository;
  /** Where a deployed library goes. */
  readonly libraryFolder: string;
  readonly modules: ModuleSystem;
  readonly regions: NodeRegions;
  readonly jvm: Jvm;
}

interface Recognition<A extends Artifact> {
  /** The kind's types, and what the window calls each. */
  readonly labels: Readonly<Record<string, string>>;
  /** How the kind is recognised, for the message that says an artifact is of no kind. */
  readonly marker?: { readonly header?: string; readonly file?: string };
  /** `describe` writes nothing and can read inside an archive, so a dry run calls it on the original. */
  readonly readsInPlace?: boolean;
  /** True for the name of a file that is the artifact as it is, and is not to be unpacked. */
  isTextFile?(fileName: string): boolean;
  /** True for the name of a zip that runs as it is if this kind detects it. `describe` then gets that file. */
  runsPacked?(fileName: string): boolean;
  /** True if a file of this name is deployed in place of an archive that holds nothing else. */
  isTakenOutOfZip?(fileName: string): boolean;
  /** True if the command line should send the artifact together with others, so that they resolve as a set. */
  deploysAsSet?(fileName: string): boolean;
  /** Changes nothing. Throws only if the artifact could not be deployed as any kind. */
  detect(files: ArtifactFiles): Promise<boolean>;
  /** Asked when no kind detects an artifact: what is wrong with it, if it looks meant to be of this kind. */
  explainMiss?(files: ArtifactFiles): Promise<Failure | undefined>;
  /** Unless the kind `readsInPlace`, the files are a work copy, and `place.path` is the artifact's top folder. */
  describe(files: ArtifactFiles, findMember: FindMember): Promise<A>;
  /** A line that dm Server logged after a file of this name failed to deploy. Scripts look for it. */
  summaryOfFailure?(fileName: string): Message | undefined;
}

/** A kind whose artifacts become applications. */
export interface ApplicationKind<A extends Artifact = Artifact> extends Recognition<A> {
  /** Asked before the user's folder is copied, and must not write to it. Throws if the folder can't be deployed. */
  enclosureOf?(folder: string, context: ReadContext): Promise<Enclosure | undefined>;
  /** The packages that `prepare` would fetch. It may change the work copy, which is thrown away, and nothing else. */
  preview?(artifact: A, context: PrepareContext, services: KindServices): Promise<Preview['installed']>;
  /** Gets all that the artifact needs, and says how it runs. */
  prepare(artifact: A, context: PrepareContext, services: KindServices): Promise<LaunchSpec>;
}

/** A kind whose artifacts go into the repository. They do not run, and are never listed as applications. */
export interface RepositoryKind<A extends Artifact = Artifact> extends Recognition<A> {
  store(artifact: A, log: Logger, services: KindServices): Promise<void>;
}

/** A kind whose artifacts are built, and whose output is then deployed as the kind that it is. */
export interface ProjectKind extends Recognition<Artifact> {
  sourcesOf(folder: string): Promise<ProjectSources>;
  /** `folder` may be the user's own, and must not be written to. */
  build(folder: string, context: BuildContext, services: KindServices): Promise<BuildOutput>;
}

/** One kind of artifact. `kinds/index.ts` lists them. */
export type ArtifactKind = ApplicationKind | RepositoryKind | ProjectKind;

/** An artifact, with the kind that described it and that alone may be given it. */
export interface Described<Kind extends ArtifactKind = ArtifactKind> {
  readonly kind: Kind;
  readonly artifact: Artifact;
}

export function isRunnable(described: Described): described is Described<ApplicationKind> {
  return 'prepare' in described.kind;
}

export function isStorable(described: Described): described is Described<RepositoryKind> {
  return 'store' in described.kind;
}
