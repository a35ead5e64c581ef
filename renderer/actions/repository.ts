import { backend } from '../backend';
import type { Deployable } from '../backend/backend';
import { fileNameOf } from '../components/file-name';
import { confirm } from '../data/confirm';
import { goTo } from '../data/navigation';
import { closeNotices, withFailureNotice } from '../data/notices';
import { useRepositoryStore } from '../data/repository-store';

/** An item that is refused gets a notice, and does not hold up the rest. */
export async function addToRepository(items: readonly Deployable[]): Promise<void> {
  closeNotices();
  for (const item of items) {
    const adding = backend
      .pathOf(item)
      .then((found) => (found.ok ? backend.call('addToRepository', { path: found.value }) : found));
    const added = await withFailureNotice(`${fileNameOf(item)} was not added`, adding);
    if (added) choose(added.value);
  }
}

export function showInRepository(path: string): void {
  choose(path);
  goTo('repository');
}

function choose(chosen: string): void {
  useRepositoryStore.setState({ chosen, text: '', repository: '', shows: 'all', groupsBy: 'name' });
}

export async function pickAndAddToRepository(): Promise<void> {
  await addToRepository(await backend.pick('files', 'Add'));
}

export function askToRemove(path: string, title: string): void {
  confirm({
    title: `Remove ${title}?`,
    explanation: `${path} is deleted. Applications that run on it keep their copy.`,
    label: 'Remove',
    perform: () =>
      withFailureNotice(`${title} was not removed`, backend.call('removeFromRepository', { path })),
  });
}

/** Adds a folder to the chain, or without one the local Maven repository. */
export async function addToChain(folder?: string): Promise<void> {
  goTo('repository');
  const added = await withFailureNotice('The chain is unchanged', backend.call('addRepository', { folder }));
  if (added) useRepositoryStore.setState({ repository: added.value, text: '', shows: 'all' });
}

export async function pickAndAddToChain(): Promise<void> {
  const [folder] = await backend.pick('folders', 'Add to the chain', true);
  if (typeof folder === 'string') await addToChain(folder);
}
