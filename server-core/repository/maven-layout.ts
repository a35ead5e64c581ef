import path from 'node:path';

const LOCAL_REPOSITORY = /^.*\/\.m2\/repository\//;

/** The group of a file that lies below `root` as Maven keeps one: `group/artifact/version/artifact-version.jar`. */
export function mavenGroupOf(file: string, root: string): string | undefined {
  const [whole, start] = [file.replaceAll(path.sep, '/'), root.replaceAll(path.sep, '/')];
  // A pattern may start at a folder inside the local repository, which is part of the group.
  const relative = whole.slice(LOCAL_REPOSITORY.exec(whole)?.[0].length ?? start.length);
  const [fileName = '', version = '', artifact = '', ...group] = relative
    .split('/')
    .filter(Boolean)
    .reverse();
  const isMavens = group.length > 0 && fileName.startsWith(`${artifact}-${version.replace(/SNAPSHOT$/, '')}`);
  return isMavens ? group.reverse().join('.') : undefined;
}
