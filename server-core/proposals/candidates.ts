import { getOrAdd } from '../api/collections';
import { sentenceOf } from '../api/failure';
import type { ProposedBundle } from '../api/fetching';
import type { Place } from '../artifacts/contents/contents';
import type { Dependencies } from '../java-tools/maven-resolver';
import { textOf, type Coordinates } from '../maven/coordinates';
import { PACKAGE, type Bundle } from '../osgi/bundle';
import type { Addition } from '../repository/repository-writer';
import type { Need } from '../resolver/wiring';
import { findPom } from './find-pom';
import { isJar, readJar, wrap, type Jar } from './jars';
import { knownProvidersOf, wasInJava8 } from './known-providers';
import { LocalIndex } from './local-index';
import type { MavenSession } from './maven-session';

/** A local repository may have dozens of versions of a bundle, and those after the first few are no likelier to do. */
const MOST_LOCAL_PROVIDERS = 5;
const NO_DEPENDENCIES: Dependencies = { runtime: [], others: [], faults: [] };

/** A bundle outside the repository that might meet a need. */
export interface Candidate extends Jar, Pick<ProposedBundle, 'foundIn' | 'isWrapped'> {
  readonly bundle: Bundle;
}

/** Leads to the POMs of the bundles that are being deployed or fetched, or are in the repository. */
export interface BundleOrigins {
  readonly placeOf: (bundle: Bundle) => Place | undefined;
  readonly artifactOf?: (bundle: Bundle) => Coordinates | undefined;
}

export function additionOf({ file, artifact, isWrapped }: Candidate): Addition {
  return { file, label: textOf(artifact), isWrapped };
}

/** Finds candidates for one search. A step that fails adds to `faults`, and the search goes on without it. */
export class Candidates {
  /** The first fault of each cause. */
  private readonly faultsByCause = new Map<string, string>();
  private readonly jars = new Map<string, Jar | undefined>();
  private readonly wrapped = new Map<Jar, Promise<Jar | undefined>>();
  private readonly dependencies = new Map<Bundle, Promise<Dependencies>>();
  private readonly artifacts = new Map<Bundle, Coordinates>();
  private localIndex?: Promise<LocalIndex | undefined>;

  constructor(
    private readonly session: MavenSession,
    private readonly origins: BundleOrigins,
  ) {}

  get faults(): string[] {
    return [...this.faultsByCause.values()];
  }

  /**
   * Yields the bundles that might meet the last of the needs, the likeliest first. Each source is asked only when those
   * before it have not served, since most take downloads.
   */
  async *offersFor(needs: readonly Need[]): AsyncGenerator<Candidate> {
    const { requirer, requirement } = needs.at(-1) as Need;
    const plain: Jar[] = [];
    const from = async (
      artifacts: readonly Coordinates[],
      foundIn: Candidate['foundIn'],
    ): Promise<Candidate[]> => {
      const jars = await this.jarsOf(artifacts);
      plain.push(
        ...jars.filter(
          ({ packages }) => requirement.namespace === PACKAGE && packages?.has(requirement.name ?? ''),
        ),
      );
      return jars.flatMap((jar) => this.candidateOf(jar, foundIn, false));
    };
    // As in Maven, the POM that is nearest to the root chooses the version.
    for (const need of needs) yield* await from((await this.dependenciesOf(need.requirer)).runtime, 'pom');
    const isOnlyPom = requirement.isOptional && !wasInJava8(requirement.name ?? '');
    for (const known of isOnlyPom ? [] : knownProvidersOf(requirement))
      yield* await from([known], 'known-providers');
    // An optional import is met only if it is likely to be needed. See `optional-imports.ts`.
    if (requirement.isOptional) return;
    yield* await from((await this.dependenciesOf(requirer)).others, 'pom');
    // The jar that a bundle was built with is a safer choice than another that has the same package.
    const mayWrap = !needs.some((need) => need.requirement.isOptional);
    for (const jar of mayWrap ? [...plain] : []) yield* this.candidateOf(await this.wrap(jar), 'pom', true);
    const local = (await this.readLocalIndex())?.providersOf(requirement) ?? [];
    for (const artifact of local.slice(0, MOST_LOCAL_PROVIDERS))
      yield* await from([artifact], 'local-repository');
  }

  private candidateOf(jar: Jar | undefined, foundIn: Candidate['foundIn'], isWrapped: boolean): Candidate[] {
    if (!jar?.bundle) return [];
    this.artifacts.set(jar.bundle, jar.artifact);
    return [{ ...jar, bundle: jar.bundle, foundIn, isWrapped }];
  }

  /** A POM that is not published reads as one with no dependencies, so the next form is then tried too. */
  private dependenciesOf(bundle: Bundle): Promise<Dependencies> {
    const { session, origins } = this;
    return getOrAdd(this.dependencies, bundle, async () => {
      const artifact = this.artifacts.get(bundle) ?? origins.artifactOf?.(bundle);
      const poms = artifact
        ? [artifact]
        : findPom(bundle, origins.placeOf(bundle), session, () => this.readLocalIndex());
      const errors: unknown[] = [];
      for await (const pom of poms) {
        const dependencies = await session
          .dependenciesOf(pom)
          .catch((error: unknown) => void errors.push(error));
        if (!dependencies) continue;
        for (const fault of dependencies.faults) this.addFault(fault);
        if (Buffer.isBuffer(pom) || dependencies.runtime.length + dependencies.others.length > 0)
          return dependencies;
      }
      if (errors.length > 0) this.noteFault(errors[0]);
      return NO_DEPENDENCIES;
    });
  }

  private async jarsOf(all: readonly Coordinates[]): Promise<Jar[]> {
    const artifacts = all.filter(isJar);
    const unread = artifacts.filter((artifact) => !this.jars.has(textOf(artifact)));
    const files = unread.length > 0 ? await this.attempt(this.session.resolve(unread)) : [];
    for (const [index, artifact] of unread.entries()) {
      const resolved = files?.[index];
      if (resolved && 'fault' in resolved) this.addFault(resolved.fault);
      const reading = resolved && 'file' in resolved && readJar(artifact, resolved.file, this.session);
      this.jars.set(textOf(artifact), reading ? await this.attempt(reading, artifact) : undefined);
    }
    return artifacts.flatMap((artifact) => this.jars.get(textOf(artifact)) ?? []);
  }

  private wrap(jar: Jar): Promise<Jar | undefined> {
    const { artifact, file } = jar;
    return getOrAdd(this.wrapped, jar, () =>
      this.attempt(
        wrap(file, artifact, this.session).then((bundle) => readJar(artifact, bundle, this.session)),
      ),
    );
  }

  private readLocalIndex(): Promise<LocalIndex | undefined> {
    const { session } = this;
    const read = async (): Promise<LocalIndex> => {
      session.context.onProgress('Looking in the local Maven repository');
      return LocalIndex.read((await session.settings()).localRepository, session.context);
    };
    return (this.localIndex ??= this.attempt(read()));
  }

  private attempt<Result>(step: Promise<Result>, subject?: Coordinates): Promise<Result | undefined> {
    return step.catch((error: unknown) => {
      this.noteFault(error, subject);
      return undefined;
    });
  }

  private noteFault(error: unknown, subject?: Coordinates): void {
    this.session.context.signal.throwIfAborted();
    const reason = sentenceOf(error);
    this.addFault(subject ? `Cannot read ${textOf(subject)}. ${reason}` : reason);
  }

  /** With no network, Maven gives the same reason for each file. */
  private addFault(fault: string): void {
    getOrAdd(this.faultsByCause, fault.replace(/transfer artifact \S+/, ''), () => fault);
  }
}
