/**
 * The commands that change the server's state. Unlike Equinox's, they go through the deployer, so scopes and the journal
 * stay correct.
 */
import type { NameAndVersion } from '../../api/application';
import { Failure } from '../../api/failure';
import { traceLevels } from '../../api/log';
import { pathOfUri } from '../artifact-uri';
import { UsageError, SYSTEM_ID, type Row } from './bundle-table';
import { forEachBundle, linesOfProblem, wordsOf, type Command, type CommandContext } from './command';

function targetOf(row: Row): NameAndVersion {
  const { application, isMember } = row;
  if (!application || isMember) throw whyNoApplication(row);
  return { name: application.name, version: application.version };
}

function whyNoApplication({ id, label, application, deployment }: Row): UsageError {
  if (application)
    return new UsageError(
      `${label} is a member of '${application.name}', which starts, stops and goes as a whole.`,
    );
  if (deployment) return new UsageError(`${label} is not deployed. 'diag ${id}' says why.`);
  if (id === SYSTEM_ID) return new UsageError("That is the server itself, which 'shutdown' stops.");
  return new UsageError(`${label} was installed because others need it, and goes with the last of them.`);
}

async function deploy(path: string, { act, table }: CommandContext): Promise<string[]> {
  try {
    const { type, name, version } = await act('deploy', { path, retry: true });
    await table.rows();
    return [
      type === 'library' ? `Added ${name} ${version} to the repository.` : `Bundle id is ${table.idOf(path)}`,
    ];
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const row = (await table.rows()).find(
      ({ deployment }) => deployment?.source.kind === 'path' && deployment.source.path === path,
    );
    if (row?.deployment?.isWaiting)
      return [...linesOfProblem(error.problem), `It waits for that, as bundle ${row.id}.`];
    if (row?.deployment) await act('dismissDeployment', { id: row.deployment.id });
    throw error;
  }
}

/** Retries a failed deployment. Returns `undefined` unless the row is a deployment from a path. */
function retry({ deployment }: Row, context: CommandContext): Promise<string[]> | undefined {
  return deployment?.source.kind === 'path' ? deploy(deployment.source.path, context) : undefined;
}

export const lifecycleCommands: Record<string, Command> = {
  install: {
    usage: '<uri or path>',
    summary: 'deploy and start an artifact',
    run: async (rest, context) =>
      deploy(
        await pathOfUri(
          rest.replace(/^-start\s+|(?<!\s)\s+start$/g, '').replace(/^(["'])(.*)\1$/, '$2'),
          context.act,
        ),
        context,
      ),
  },

  start: forEachBundle('start it', async (row, context) => {
    const retried = retry(row, context);
    if (!retried) await context.act('startApplication', targetOf(row));
    return retried ?? [`Started ${row.label}.`];
  }),

  stop: forEachBundle('stop it', async (row, { act }) => {
    await act('stopApplication', targetOf(row));
    return [`Stopped ${row.label}.`];
  }),

  update: forEachBundle('read it again from its source', async (row, context) => {
    const { application, isMember, bundle, label } = row;
    const { act } = context;
    if (!application) return retry(row, context) ?? Promise.reject(whyNoApplication(row));
    const { name, version, source } = application;
    if (isMember && bundle) await act('refresh', { name, version, module: bundle.name });
    else if (source.kind === 'path') await act('deploy', { path: source.path });
    else throw new UsageError(`${label} was uploaded, so there is no source to read. Upload it again.`);
    return [`Updated ${label}.`];
  }),

  uninstall: forEachBundle('undeploy it', async (row, { act }) => {
    if (row.deployment) await act('dismissDeployment', { id: row.deployment.id });
    const { dependants = [] } = row.deployment ? {} : await act('undeploy', targetOf(row));
    const names = dependants.map(({ name }) => name).join(', ');
    return [
      `Uninstalled ${row.label}.`,
      ...(names ? [`It provided packages to ${names}; 'diag' says how each fares.`] : []),
    ];
  }),

  trace: {
    usage: '[pattern level]',
    summary: "list the loggers, or set a level; 'reset' undoes that",
    async run(rest, { act }) {
      const [pattern, written] = wordsOf(rest);
      const level = written === 'reset' ? null : traceLevels.find((each) => each === written?.toLowerCase());
      if (pattern !== undefined && level === undefined)
        throw new UsageError(`Give a level: ${traceLevels.join(', ')} or reset.`);
      if (pattern !== undefined) await act('setTraceLevel', { pattern, level: level ?? null });
      return (await act('listLoggers', {})).map(({ name, level = 'off' }) => `${level.padEnd(8)}${name}`);
    },
  },

  dump: {
    usage: '',
    summary: 'write a service dump',
    run: async (_rest, { act }) => [(await act('takeDump', {})).folder],
  },

  shutdown: {
    usage: '[-immediate]',
    summary: 'stop the server',
    async run(rest, { act }) {
      if (!/^(--?immediate)?$/.test(rest)) throw new UsageError("'shutdown' takes only -immediate.");
      await act('shutdown', { immediate: rest !== '' });
      return ['The server is stopping.'];
    },
  },
};
