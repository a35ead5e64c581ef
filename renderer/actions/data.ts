import type { ApplicationData, DataFolderInfo } from '../../server-core/api/data';
import { formatSize } from '../../server-core/api/sizes';
import { confirm } from '../data/confirm';
import { sendAction } from './applications';

export function hasData({ bytes, ownFiles }: ApplicationData): boolean {
  return bytes > 0 || ownFiles.count > 0;
}

export function askToDeployAfresh(name: string, path: string): void {
  confirm({
    title: `Deploy ${name} afresh?`,
    explanation: `It is deployed again from ${path}, and starts without its data. The data is set aside, not deleted.`,
    label: 'Deploy afresh',
    perform: () => sendAction('deploy', { path, fresh: true }),
  });
}

export function askToDeleteData({ name, path, bytes }: DataFolderInfo): void {
  confirm({
    title: `Delete the data of ${name}?`,
    explanation: `${path} (${formatSize(bytes)}) is deleted from the disk. This cannot be undone.`,
    label: 'Delete',
    perform: () => sendAction('deleteData', { name }),
  });
}
