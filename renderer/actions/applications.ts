import { create } from 'zustand';
import type { ApplicationInfo, Preview } from '../../server-core/api/application';
import type { ParamsOf, ServerMethods } from '../../server-core/api/contract';
import type { Outcome } from '../../server-core/api/failure';
import type { RunSettings } from '../../server-core/api/run-settings';
import { backend } from '../backend';
import type { Deployable, PickKind } from '../backend/backend';
import { goTo, useNavigation } from '../data/navigation';
import { withFailureNotice, setActionProblem } from '../data/server-store';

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
  goTo('applications', { application: undefined });
  if (useChecking.getState().isOn) void checkAll(items);
  else deployAll(items);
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
  if (useNavigation.getState().view !== 'applications') goTo('applications', { application: undefined });
  setActionProblem(undefined);
  for (const item of items) void backend.deploy(item, replace).then(showUnlistedFailure);
}

export async function pickAndDeploy(kind: PickKind): Promise<void> {
  deployOrCheck(await backend.pick(kind, useChecking.getState().isOn ? 'Check' : 'Deploy'));
}

export function targetOf({ name, version }: ApplicationInfo): { name: string; version: string } {
  return { name, version };
}

/** The server's state lacks settings and data, so the queries for those follow these counts of actions. */
export const useActionCounts = create(() => ({ sent: 0, answered: 0 }));

/** Asks the server to change an application or a deployment. The result arrives with the server's state. */
export function sendAction<Name extends keyof ServerMethods>(
  method: Name,
  params: ParamsOf<ServerMethods[Name]>,
): void {
  setActionProblem(undefined);
  useActionCounts.setState(({ sent }) => ({ sent: sent + 1 }));
  void backend.call(method, params).then((outcome) => {
    showUnlistedFailure(outcome);
    useActionCounts.setState(({ answered }) => ({ answered: answered + 1 }));
  });
}

/** A failure that has a card in the list of deployments needs no notice as well. */
function showUnlistedFailure(outcome: Outcome<unknown>): void {
  if (!outcome.ok && !outcome.isListed) setActionProblem(outcome.problem);
}

export async function readSettings(application: ApplicationInfo): Promise<RunSettings | undefined> {
  return (await withFailureNotice(backend.call('getSettings', targetOf(application))))?.value;
}
