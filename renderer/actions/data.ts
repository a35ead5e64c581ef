import { create } from 'zustand';
import type { ApplicationInfo } from '../../server-core/api/application';
import type { ApplicationData, DataFolderInfo } from '../../server-core/api/data';
import { formatSize } from '../../server-core/api/sizes';
import { confirm } from '../data/confirm';
import { performAction, targetOf } from './applications';

/** Rises when this window has changed the data folders. The server's state leaves them out, as measuring is slow. */
export const useDataEdition = create<number>(() => 0);

function noteDataChange(): void {
  useDataEdition.setState((edition) => edition + 1);
}

export function hasData({ bytes, ownFiles }: ApplicationData): boolean {
  return bytes > 0 || ownFiles.count > 0;
}

export function undeploy(application: ApplicationInfo, deleteData: boolean): void {
  void performAction('undeploy', { ...targetOf(application), deleteData }).then(noteDataChange);
}

export function askToDeployAfresh(name: string, path: string): void {
  confirm({
    title: `Deploy ${name} afresh?`,
    explanation: `It is deployed again from ${path}, and starts without its data. The data is set aside, not deleted.`,
    label: 'Deploy afresh',
    perform: () => performAction('deploy', { path, fresh: true }).then(noteDataChange),
  });
}

export function askToDeleteData({ name, path, bytes }: DataFolderInfo): void {
  confirm({
    title: `Delete the data of ${name}?`,
    explanation: `${path} (${formatSize(bytes)}) is deleted from the disk. This cannot be undone.`,
    label: 'Delete',
    perform: () => performAction('deleteData', { name }).then(noteDataChange),
  });
}
