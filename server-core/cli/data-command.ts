import type { DataFolderInfo } from '../api/data';
import { valueOf } from '../api/failure';
import { formatSize } from '../api/sizes';
import { connect, type RemoteOptions } from './find-server';
import { print, printJson, printTable } from './output';

/** Lists the home's data folders, or deletes one. */
export async function data(options: RemoteOptions & { delete?: string }): Promise<void> {
  const call = await connect(options);
  const { delete: name, json } = options;
  if (name !== undefined) {
    valueOf(await call('deleteData', { name }));
    return json ? printJson({ deleted: true, name }) : print(`Deleted the data folder ${name}`);
  }
  const folders = valueOf(await call('listData', {}));
  if (json) return printJson(folders);
  if (folders.length === 0) return print('Every data folder is empty.');
  const rows = folders.map((each) => [each.name, formatSize(each.bytes), ownerOf(each), each.path]);
  printTable([['NAME', 'SIZE', 'OWNER', 'FOLDER'], ...rows]);
}

function ownerOf({ application, isShared }: DataFolderInfo): string {
  if (application) return `${application.name} ${application.version}`;
  return isShared ? '(the shared JVM)' : '(none)';
}
