import { create } from 'zustand';
import type { ApplicationInfo, NameAndVersion, Preview } from '../../server-core/api/application';
import type { ParamsOf, ServerMethods } from '../../server-core/api/contract';
import type { Outcome } from '../../server-core/api/failure';
import type { RunSettings } from '../../server-core/api/run-settings';
import { backend } from '../backend';
import type { Deployable, PickKind } from '../backend/backend';
import { fileNameOf } from '../components/file-name';
import { goTo, useNavigation } from '../data/navigation';
import { closeNotices, withFailureNotice } from '../data/notices';

export interface Check {
  readonly items: readonly Deployable[];
  /** Absent while the check is under way. */
  readonly outcome?: Outcome<Preview>;
}

export const useChecking = create<{ readonly isOn: boolean; readonly check?: Check }>(() => ({
  isOn: false,
}));

export function deployOrCheck(items: readonly Deployable[]): void {
  if (items.length === 0) return;
  showAllApplications();
  if (useChecking.getState().isOn) void checkAll(items);
  else deployAll(items);
}

/** Clears the filter too, since it could hide the artifact that is being deployed. */
function showAllApplications(): void {
  goTo('applications', { application: undefined, applicationFilter: '' });
}

async function checkAll(items: readonly Deployable[]): Promise<void> {
  const check = { items };
  useChecking.setState({ check });
  const found = await Promise.all(items.map((item) => backend.pathOf(item)));
  const paths = found.flatMap((each) => (each.ok ? each.value : []));
  const outcome = found.find((each) => !each.ok) ?? (await backend.call('check', { paths }));
  if (useChecking.getState().check === check) useChecking.setState({ check: { items, outcome } });
}

export function deployAll(items: readonly Deployable[], replace = false): void {
  if (useNavigation.getState().view !== 'applications') showAllApplications();
  closeNotices();
  for (const item of items)
    void withFailureNotice(`${fileNameOf(item)} was not deployed`, backend.deploy(item, replace));
}

export async function pickAndDeploy(kind: PickKind): Promise<void> {
  deployOrCheck(await backend.pick(kind, useChecking.getState().isOn ? 'Check' : 'Deploy'));
}

export function targetOf({ name, version }: ApplicationInfo): NameAndVersion {
  return { name, version };
}

/** The server's state lacks settings and data, so the queries for those follow these counts of actions. */
export const useActionCounts = create(() => ({ sent: 0, answered: 0 }));

/** The words that follow an action's subject when the action has failed. */
const failures = {
  deploy: 'was not deployed',
  undeploy: 'was not undeployed',
  startApplication: 'was not started',
  stopApplication: 'was not stopped',
  restartApplication: 'was not restarted',
  rollback: 'was not rolled back',
  refresh: 'was not refreshed',
  configure: 'keeps its settings',
  watch: 'is unchanged',
  deleteData: 'keeps its data',
  dismissDeployment: 'was not dismissed',
} as const;

/** Asks the server to change an application or a deployment. The result arrives with the server's state. */
export function sendAction<Name extends keyof typeof failures>(
  method: Name,
  params: ParamsOf<ServerMethods[Name]>,
): void {
  const { name, path = 'The deployment' } = params as { name?: string; path?: string };
  closeNotices();
  useActionCounts.setState(({ sent }) => ({ sent: sent + 1 }));
  void withFailureNotice(
    `${name ?? fileNameOf(path)} ${failures[method]}`,
    backend.call(method, params),
  ).then(() => useActionCounts.setState(({ answered }) => ({ answered: answered + 1 })));
}

export async function readSettings(application: ApplicationInfo): Promise<RunSettings | undefined> {
  return (
    await withFailureNotice(
      `The settings of ${application.name} cannot be read`,
      backend.call('getSettings', targetOf(application)),
    )
  )?.value;
}
