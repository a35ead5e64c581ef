import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import path from 'node:path';
import pLimit from 'p-limit';
import { failure, reasonOf } from '../api/failure';
import { severityOf } from '../api/log-codes/catalogue';
import { explain, type Message } from '../api/message';
import { configFileNames } from '../config/file-names';
import { appendToJson5, parseJson5 } from '../config/json5';
import { parseConfig } from '../config/read-config';
import type { ConfigName } from '../config/schemas';
import { readMavenSettings } from '../maven/settings';
import { chainOf } from '../repository/chain';
import type { Repository } from '../repository/repository';
import { ifPresent, makeFolder } from '../support/files';
import { readText } from '../support/text';
import { writeAtomically } from '../support/write-atomically';

const REPOSITORY = 'repository.config';

interface ConfigEditorDependencies {
  readonly home: string;
  readonly configDirectory: string;
  /** A change to the repository's config file applies at once. The other files apply at the next start. */
  readonly repository: Pick<Repository, 'chain' | 'current'>;
}

/** Edits the config files as text, so that comments and layout stay. */
export class ConfigEditor {
  private readonly serially = pLimit(1);

  constructor(private readonly dependencies: ConfigEditorDependencies) {}

  /** The local Maven repository, if there is one that the chain does not search. */
  async findUnusedMavenFolder(): Promise<string | undefined> {
    const folder = await mavenFolder().catch(() => undefined);
    return folder && existsSync(folder) && !this.isSearched(folder) ? folder : undefined;
  }

  async read(name: string): Promise<string> {
    const file = this.pathOf(name);
    const text = await ifPresent(readText(file)).catch((error: unknown) => {
      throw failure('SPCO3003E', { file }, { reason: reasonOf(error) });
    });
    return text ?? '';
  }

  check(name: string, text: string): Message[] {
    requireConfigFile(name);
    const { messages } = parseConfig(path.basename(name, '.config') as ConfigName, text, name);
    return [...messages, ...(name === REPOSITORY ? this.chainIn(text).warnings : [])];
  }

  save(name: string, text: string, basedOn: string): Promise<void> {
    const file = this.pathOf(name);
    const refuse = (reason: string): never => {
      throw failure('SPCO3004E', { file }, { reason });
    };
    return this.serially(async () => {
      refuseIfInvalid(this.check(name, text), refuse);
      if ((await this.read(name)) !== basedOn) refuse('It has changed on disk since it was read.');
      await makeFolder(path.dirname(file))
        .then(() => writeAtomically(file, text))
        .catch((cause: unknown) => refuse(reasonOf(cause)));
      if (name !== REPOSITORY) return;
      const { repository } = this.dependencies;
      repository.chain = this.chainIn(text).chain;
      await repository.current();
    });
  }

  /** Appends a folder, by default the local Maven repository, to the chain. Returns its name there. */
  async addRepository(chosen: string | undefined): Promise<string> {
    const folder = path.resolve(chosen ?? (await mavenFolder()));
    const refuse = (reason: string): never => {
      throw failure('SPOP3006E', { folder }, { reason });
    };
    if (!(await stat(folder).catch(() => undefined))?.isDirectory()) refuse('There is no such folder.');
    if (/[*?{}]/.test(folder))
      refuse('A search pattern would take the *, ?, { or } in its path for a wildcard.');
    if (this.isSearched(folder)) refuse('It is in the chain already.');
    const basedOn = await this.read(REPOSITORY);
    const { config, messages } = parseConfig('repository', basedOn, REPOSITORY);
    refuseIfInvalid(messages, refuse);

    const stem = chosen === undefined ? 'maven' : path.basename(folder) || 'root';
    let name = stem;
    for (let number = 2; name in config.repositories; number++) name = `${stem}-${number}`;
    const searchPattern = `${folder.replaceAll(path.sep, '/')}/${chosen === undefined ? '**/{bundle}.jar' : '{bundle}'}`;
    const entry = `${JSON.stringify(name)}: { "type": "external", "searchPattern": ${JSON.stringify(searchPattern)} }`;
    // Naming a repository would drop the default ones, so a file that relies on those gets them written out.
    const isWritten = 'repositories' in (parseJson5(basedOn).value as object);
    let text = isWritten
      ? basedOn
      : appendToJson5(basedOn, [], `"repositories": ${JSON.stringify(config.repositories, undefined, 2)}`);
    text = appendToJson5(text, ['repositories'], entry);
    if (config.repositoryChain) text = appendToJson5(text, ['repositoryChain'], JSON.stringify(name));
    await this.save(REPOSITORY, text, basedOn);
    return name;
  }

  private chainIn(text: string): ReturnType<typeof chainOf> {
    return chainOf(parseConfig('repository', text, REPOSITORY).config, this.dependencies.home);
  }

  private isSearched(folder: string): boolean {
    const { repository } = this.dependencies;
    return repository.chain.some(({ pattern }) => path.resolve(pattern.root) === folder);
  }

  private pathOf(name: string): string {
    requireConfigFile(name);
    return path.join(this.dependencies.configDirectory, name);
  }
}

function refuseIfInvalid(messages: readonly Message[], refuse: (reason: string) => never): void {
  const error = messages.find(({ code }) => severityOf(code) === 'error');
  if (error) refuse(explain(error).message);
}

function requireConfigFile(name: string): void {
  if (!configFileNames.includes(name))
    throw failure(
      'SPCO3003E',
      { file: name },
      { reason: `The config files are ${configFileNames.join(', ')}.`, remedy: 'Name one of those.' },
    );
}

async function mavenFolder(): Promise<string> {
  return (await readMavenSettings()).localRepository;
}
