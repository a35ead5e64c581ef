import { backend } from '../backend';
import type { Deployable } from '../backend/backend';
import { confirm } from '../data/confirm';
import { goTo } from '../data/navigation';
import { useRepositoryStore } from '../data/repository-store';
import { withFailureNotice, setActionProblem } from '../data/server-store';

/** An item that is refused does not hold up the rest, and the first refusal is shown. */
export async function addToRepository(items: readonly Deployable[]): Promise<void> {
  const problems = [];
  for (const item of items) {
    const found = await backend.pathOf(item);
    const added = found.ok ? await backend.call('addToRepository', { path: found.value }) : found;
    if (added.ok) show(added.value);
    else problems.push(added.problem);
  }
  setActionProblem(problems[0]);
}

/** Shows what a fetch has added. The refusal that may have led to the fetch no longer applies. */
export function showInRepository(path: string): void {
  show(path);
  setActionProblem(undefined);
  goTo('repository');
}

function show(chosen: string): void {
  useRepositoryStore.setState({ chosen, text: '', repository: '', shows: 'all' });
}

export async function pickAndAddToRepository(): Promise<void> {
  await addToRepository(await backend.pick('files', 'Add'));
}

export function askToRemove(path: string, title: string): void {
  confirm({
    title: `Remove ${title}?`,
    explanation: `${path} is deleted. Applications that run on it keep their copy.`,
    label: 'Remove',
    perform: () => withFailureNotice(backend.call('removeFromRepository', { path })),
  });
}

/** Adds a folder to the chain, or without one the local Maven repository. */
export async function addToChain(folder?: string): Promise<void> {
  const added = await withFailureNotice(backend.call('addRepository', { folder }));
  if (added) useRepositoryStore.setState({ repository: added.value, text: '', shows: 'all' });
  goTo('repository');
}

export async function pickAndAddToChain(): Promise<void> {
  const [folder] = await backend.pick('folders', 'Add to the chain', true);
  if (typeof folder === 'string') await addToChain(folder);
}
