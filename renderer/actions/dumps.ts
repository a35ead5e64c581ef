import { backend } from '../backend';
import type { Deployable } from '../backend/backend';
import { fileNameOf } from '../components/file-name';
import { confirm } from '../data/confirm';
import { goTo } from '../data/navigation';
import { withFailureNotice } from '../data/notices';
import { pathToOpen } from './files';

/** How long an exported dump's URL lasts. The browser must have begun to save it by then. */
const SAVE_MS = 60_000;

export async function takeDump(): Promise<void> {
  const taken = await withFailureNotice('No dump was taken', backend.call('takeDump', {}));
  if (taken) goTo('dumps', { dump: { name: taken.value.name } });
}

export async function openDump(file: Deployable | undefined): Promise<void> {
  const path = await pathToOpen(file);
  if (path) goTo('dumps', { dump: { name: fileNameOf(path), path } });
}

export async function pickAndOpenDump(): Promise<void> {
  await openDump((await backend.pick('files', 'Open', true))[0]);
}

export async function exportDump(name: string): Promise<void> {
  const exported = await withFailureNotice('The dump was not exported', backend.call('exportDump', { name }));
  if (!exported) return;
  const bytes = Uint8Array.from(atob(exported.value), (character) => character.charCodeAt(0));
  const href = URL.createObjectURL(new Blob([bytes], { type: 'application/zip' }));
  Object.assign(document.createElement('a'), { href, download: `${name}.zip` }).click();
  setTimeout(() => URL.revokeObjectURL(href), SAVE_MS);
}

export function askToDelete(name: string, onDeleted: () => void): void {
  confirm({
    title: 'Delete this dump?',
    explanation: `${name} is deleted from the disk.`,
    label: 'Delete',
    async perform() {
      if (await withFailureNotice('The dump was not deleted', backend.call('deleteDump', { name })))
        goTo('dumps', { dump: undefined });
      onDeleted();
    },
  });
}
