import path from 'node:path';
import envPaths from 'env-paths';

const folders = (): ReturnType<typeof envPaths> => envPaths('dm-studio', { suffix: '' });

export function defaultHome(): string {
  return folders().data;
}

/** A folder for data that can be regenerated and is the same for every home. */
export function cacheFolder(name: 'jvm' | 'tools' | 'maven' | 'ext' | 'code' | 'package-managers'): string {
  return path.join(folders().cache, name);
}
