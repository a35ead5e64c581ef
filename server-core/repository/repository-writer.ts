import { existsSync, renameSync } from 'node:fs';
import { cp, stat } from 'node:fs/promises';
import path from 'node:path';
import pLimit from 'p-limit';
import { Failure, failure, reasonOf, sentenceOf } from '../api/failure';
import type { Fetched } from '../api/fetching';
import type { Evidence } from '../api/message';
import type { Limits } from '../artifacts/limits';
import { headerIn } from '../artifacts/modular/model';
import { JAR_NAME } from '../artifacts/modular/recognise';
import type { Logger } from '../serviceability/log';
import { isInside, makeFolder, removeTree } from '../support/files';
import type { Listing } from './listing';
import { readRepositoryFile } from './read-file';
import type { Repository } from './repository';

export interface Addition {
  readonly file: string;
  /** How messages name the artifact. */
  readonly label: string;
  readonly isWrapped?: boolean;
}

interface AddOptions {
  readonly signal: AbortSignal;
  /** Refuse an artifact that the repository has already. Otherwise it is passed over. */
  readonly mustBeNew?: boolean;
}

interface PlannedAddition extends Addition {
  readonly listing: Listing;
  readonly target: string;
  readonly isNew: boolean;
}

/** Puts artifacts into the home's repository, and takes them out. Nothing is overwritten. */
export class RepositoryWriter {
  private readonly inTurn = pLimit(1);

  constructor(
    readonly root: string,
    private readonly repository: Repository,
    private readonly limits: Limits,
  ) {}

  /** Copies an artifact in, and returns its new path. One that the repository would not list is refused. */
  async add(file: string): Promise<string> {
    const options = { signal: new AbortController().signal, mustBeNew: true };
    const [added] = await this.addAll([{ file, label: file }], options);
    return (added as PlannedAddition).target;
  }

  /** Adds all of the artifacts or none, and logs each. */
  async addFetched(
    additions: readonly Addition[],
    options: AddOptions & { readonly log: Logger },
  ): Promise<Fetched[]> {
    const added = await this.addAll(additions, options);
    for (const { label, target, isNew } of added)
      if (isNew) options.log.write('SPOP3008I', { artifact: label, file: target });
    return added.map(({ label, target, isWrapped = false, isNew }) => ({
      artifact: label,
      path: target,
      isWrapped,
      isNew,
    }));
  }

  async remove(file: string): Promise<void> {
    const { root, repository } = this;
    const { entries } = await repository.current();
    const isListed = [...entries, ...repository.skipped].some((each) => each.path === file);
    if (!isListed || !isInside(root, file)) throw failure('SPOP3005E', { file });
    await removeTree(file).catch((error: unknown) => {
      throw failure('SPOP3005E', { file }, { reason: reasonOf(error) });
    });
    await repository.current();
  }

  private addAll(
    additions: readonly Addition[],
    { signal, mustBeNew = false }: AddOptions,
  ): Promise<PlannedAddition[]> {
    return this.inTurn(async () => {
      const planned: PlannedAddition[] = [];
      for (const addition of additions) planned.push(await this.plan(addition, planned, mustBeNew));
      await this.copyIn(
        planned.filter(({ isNew }) => isNew),
        signal,
      );
      return planned;
    });
  }

  private async plan(
    addition: Addition,
    earlier: readonly PlannedAddition[],
    mustBeNew: boolean,
  ): Promise<PlannedAddition> {
    const listing = await this.read(addition);
    const { type, name, version } = listing;
    const present = (await this.repository.current())
      .named(type, name)
      .map((entry) => ({ ...entry, target: entry.path }));
    const duplicate = [...present, ...earlier].find(
      ({ listing: other }) => other.type === type && other.name === name && other.version === version,
    );
    if (duplicate && mustBeNew)
      throw refusal(addition, {
        reason: `'${name}' version ${version} is already there, as '${duplicate.target}'.`,
        remedy: 'To replace it, remove that one first.',
      });
    if (duplicate) return { ...addition, listing, target: duplicate.target, isNew: false };
    const fileName = path.basename(addition.file);
    const folder = path.join(this.root, type === 'library' ? 'libraries' : 'bundles', 'usr');
    const target = namesFor(fileName, listing)
      .map((each) => path.join(folder, each))
      .find((each) => !existsSync(each) && !earlier.some((other) => other.target === each));
    if (target) return { ...addition, listing, target, isNew: true };
    throw refusal(addition, {
      reason: `'${fileName}' is in the way.`,
      remedy: 'Remove the file of that name first.',
    });
  }

  private async read(addition: Addition): Promise<Listing> {
    const { file, label } = addition;
    const context = { location: file, limits: this.limits, signal: new AbortController().signal };
    const parsed = await stat(file)
      .then((stats) => readRepositoryFile(stats, context))
      .catch((error: unknown) => {
        const reason = sentenceOf(error);
        throw refusal(addition, { reason, remedy: 'Get a sound copy of the file.' });
      });
    if (parsed) return parsed.listing;
    if (!JAR_NAME.test(file))
      throw refusal(addition, {
        reason: 'It is not a bundle, a library, a PAR, a plan, a configuration or an npm package.',
      });
    throw refusal(addition, {
      reason: 'It is not a bundle, but a plain jar with no OSGi headers.',
      remedy:
        "Wrap it as a bundle, in the studio or with 'dm-studio fetch --wrap', or put it in the WAR that needs it.",
      plainJar: label,
    });
  }

  private async copyIn(additions: readonly PlannedAddition[], signal: AbortSignal): Promise<void> {
    // The copies lie outside the searched folders at first, so that a sweep never sees a partial one.
    const temporary = path.join(this.root, `.arriving-${process.hrtime.bigint()}`);
    const placed: string[] = [];
    let current = additions[0];
    try {
      for (const [index, addition] of additions.entries()) {
        await makeFolder(path.dirname((current = addition).target));
        const options = {
          recursive: true,
          dereference: true,
          filter: (each: string) => path.basename(each) !== '.git',
        };
        await cp(addition.file, path.join(temporary, String(index)), options);
      }
      signal.throwIfAborted();
      // With no pause between the moves, a deployment that waits for the set is not tried on a part of it.
      for (const [index, addition] of additions.entries()) {
        renameSync(path.join(temporary, String(index)), (current = addition).target);
        placed.push(addition.target);
      }
      const { entries } = await this.repository.current();
      current = additions.find(({ target }) => !entries.some((entry) => entry.path === target));
      if (current) throw new Error(`No repository in the chain searches '${path.dirname(current.target)}'.`);
    } catch (error) {
      await Promise.all(placed.map(removeTree));
      const remedy = "Check the home's repository folder, and that repository.config lists it.";
      throw error instanceof Failure || !current
        ? error
        : refusal(current, { reason: reasonOf(error), remedy });
    } finally {
      await removeTree(temporary);
    }
  }
}

function refusal({ label }: Addition, evidence: Evidence): Failure {
  return failure('SPOP3004E', { file: label }, evidence);
}

/** The version is added to a file name that is taken, since builds often give every version the same name. */
function namesFor(fileName: string, listing: Listing): string[] {
  const versioned = fileName.replace(
    /(\.tar\.gz|\.[^.]*)?$/i,
    (extension) => `-${encodeURIComponent(listing.version)}${extension}`,
  );
  return dependsOnFileName(listing) ? [fileName] : [fileName, versioned];
}

/** True if renaming the file would make it another configuration, or move a WAR to another context path. */
function dependsOnFileName(listing: Listing): boolean {
  if (listing.type !== 'bundle') return listing.type === 'configuration';
  return listing.facts.type === 'war' && !headerIn(listing.facts.headers, 'Web-ContextPath');
}
