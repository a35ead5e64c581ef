import { mkdtemp, stat } from 'node:fs/promises';
import path from 'node:path';
import { Failure, failure, reasonOf } from '../api/failure';
import { isComplete, type Fetched } from '../api/fetching';
import type { Message } from '../api/message';
import { evidenceOf } from '../api/missing-report';
import { JAR_NAME } from '../artifacts/modular/recognise';
import { dryRun, type DryRunOptions } from '../dry-run/dry-run';
import { textOf } from '../maven/coordinates';
import type { Bundle } from '../osgi/bundle';
import type { BundleFinder, TaskContext } from '../proposals/bundle-finder';
import { additionOf } from '../proposals/candidates';
import { wrap } from '../proposals/jars';
import type { MavenSession } from '../proposals/maven-session';
import type { ParsedArtifact } from '../repository/listing';
import { readRepositoryFile } from '../repository/read-file';
import type { Repository } from '../repository/repository';
import type { Addition, RepositoryWriter } from '../repository/repository-writer';
import type { Logger } from '../serviceability/log';
import { withTemporaryFolder } from '../support/files';
import { getArtifact, type Download } from './get-artifact';

export interface FetcherDependencies {
  readonly finder: BundleFinder;
  readonly repository: Pick<Repository, 'current'>;
  readonly writer: Pick<RepositoryWriter, 'addFetched'>;
  readonly limits: DryRunOptions['limits'];
  readonly platform: { readonly systemBundle: DryRunOptions['system'] };
}

export interface FetchRequest extends TaskContext {
  readonly artifacts: readonly string[];
  readonly withDependencies?: boolean;
  readonly wrap?: boolean;
  /** Refuse an artifact that the repository has already. */
  readonly mustBeNew?: boolean;
  readonly log: Logger;
}

interface PreparedArtifact extends Download, Addition {
  /** Absent for a file that the repository will refuse. */
  readonly parsed?: ParsedArtifact;
}

/** Brings artifacts from Maven and npm into the repository: all that a request leads to, or none. */
export class Fetcher {
  constructor(private readonly dependencies: FetcherDependencies) {}

  fetch(request: FetchRequest): Promise<Fetched[]> {
    const { finder, writer } = this.dependencies;
    return withTemporaryFolder('dm-fetch-', async (scratch) => {
      const wanted = await finder.withSession(request, async (session) => {
        const all: PreparedArtifact[] = [];
        for (const artifact of request.artifacts)
          all.push(
            await this.prepare(artifact, await mkdtemp(path.join(scratch, path.sep)), request, session),
          );
        return all;
      });
      const needed = request.withDependencies ? await this.dependenciesOf(wanted, request) : [];
      return writer.addFetched([...wanted, ...needed], request);
    });
  }

  /** Says why a file does not resolve against the repository, with a proposal if a search finds one. */
  async explain(file: string, task: TaskContext): Promise<Message | undefined> {
    const {
      failures: [problem],
      subject,
    } = await dryRun([file], await this.dryRunOptions(task));
    if (!problem?.problems || !subject) return problem;
    const found = await this.dependencies.finder.search({ ...subject, ...task });
    return { ...problem, ...evidenceOf(problem.problems, found?.proposal) };
  }

  private async prepare(
    artifact: string,
    folder: string,
    request: FetchRequest,
    session: MavenSession,
  ): Promise<PreparedArtifact> {
    const { context } = session;
    const read = async (file: string): Promise<ParsedArtifact | undefined> =>
      readRepositoryFile(await stat(file), { ...context, location: file });
    const isOwnFile = request.wrap && path.isAbsolute(artifact) && JAR_NAME.test(artifact);
    const download: Download = isOwnFile
      ? { file: artifact, label: artifact }
      : await getArtifact(artifact, folder, session).catch((error: unknown) => {
          context.signal.throwIfAborted();
          throw error instanceof Failure
            ? error
            : failure('SPOP3007E', { artifact }, { reason: reasonOf(error) });
        });
    const { file, coordinates } = download;
    // The repository names the fault of a file that can't be read.
    const reading = await read(file).then(
      (parsed) => ({ parsed }),
      () => undefined,
    );
    if (!reading || reading.parsed || !request.wrap || !JAR_NAME.test(file))
      return { ...download, ...reading };
    const bundle = await wrap(file, coordinates, session);
    return { ...download, file: bundle, isWrapped: true, parsed: await read(bundle) };
  }

  private async dependenciesOf(
    wanted: readonly PreparedArtifact[],
    request: FetchRequest,
  ): Promise<Addition[]> {
    // A fragment resolves only with a host, and an npm package gets its dependencies when it is deployed.
    const files = wanted.flatMap(({ file, parsed }) =>
      parsed && parsed.listing.type !== 'npm' && !parsed.bundle?.host ? file : [],
    );
    const { signal, onProgress, log } = request;
    const {
      failures: [problem],
      subject,
    } = await dryRun(files, await this.dryRunOptions(request));
    const artifactOf = ({ origin }: Bundle): Download['coordinates'] =>
      wanted.find(({ file }) => file === origin)?.coordinates;
    const found =
      subject &&
      (await this.dependencies.finder.search({
        ...subject,
        artifactOf,
        isAskedFor: true,
        signal,
        onProgress,
      }));
    const artifact = wanted.map(({ label }) => label).join("', '");
    if (!found || !isComplete(found.proposal)) {
      if (!problem) return [];
      throw problem.problems
        ? failure('SPOP3007E', { artifact }, evidenceOf(problem.problems, found?.proposal))
        : new Failure(problem);
    }
    const { faults } = found.proposal;
    if (faults.length > 0) log.write('SPOP3012W', { location: artifact }, { reason: faults.join(' ') });
    const plain = found.chosen.filter(({ isWrapped }) => isWrapped).map((each) => textOf(each.artifact));
    if (plain.length === 0 || request.wrap) return found.chosen.map(additionOf);
    throw failure(
      'SPOP3007E',
      { artifact },
      {
        reason: `It needs ${plain.join(', ')}, which ${plain.length === 1 ? 'is a plain jar' : 'are plain jars'}.`,
        remedy: 'Fetch it again, and let plain jars be wrapped as bundles. On the command line, add --wrap.',
      },
    );
  }

  private async dryRunOptions({ signal }: TaskContext): Promise<DryRunOptions> {
    const { repository, limits, platform } = this.dependencies;
    return { snapshot: await repository.current(), limits, signal, system: platform.systemBundle };
  }
}
