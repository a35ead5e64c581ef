/** The differences between Linux, macOS and Windows, as data, so that a test on one system can take another's branch. */
import os from 'node:os';
import path from 'node:path';

export interface Platform {
  /** One signal can reach a process and all that it has started. */
  readonly hasProcessGroups: boolean;
  /** Where to learn of other processes and their ports: `/proc`, `ps` and `lsof`, or PowerShell and `netstat`. */
  readonly processSource: 'proc' | 'posix-tools' | 'windows-tools';
  /** A port can be bound on one address while another program listens on it at every address, or the reverse. */
  readonly bindsBesideListener: boolean;
  /** The workers of a Node cluster can share a local socket. A named pipe can't be shared. */
  readonly sharesLocalSockets: boolean;
  /** A file that is open, as it is while a virus scanner reads it, can't be renamed or deleted. */
  readonly locksOpenFiles: boolean;
  /** Java reads its command line in the ANSI code page, and so loses any other letter. */
  readonly hasAnsiJavaArguments: boolean;
  /** A folder where any user may make a folder of their own, and whose path has nobody's name in it. */
  readonly commonFolder: () => string;
  /** Java takes the encoding of file names from the locale. */
  readonly javaNeedsLocale: boolean;
  /** A program that is opened from the desktop lacks the variables that the user's shell sets. */
  readonly hasLoginShell: boolean;
  /** The desktop knows an app by an id that the app must state. */
  readonly hasAppUserModelIds: boolean;
  /** Scripts are batch files, not shell scripts. */
  readonly hasBatchScripts: boolean;
  /** Node's binary, from the folder of an installed Node. */
  readonly nodeBinary: string;
  /** The folders in which installers put JDKs, each in a folder of its own. */
  readonly jdkFolders: () => string[];
}

export function platformOf(system: NodeJS.Platform): Platform {
  const [isLinux, isWindows] = [system === 'linux', system === 'win32'];
  return {
    hasProcessGroups: !isWindows,
    processSource: isLinux ? 'proc' : isWindows ? 'windows-tools' : 'posix-tools',
    bindsBesideListener: !isLinux,
    sharesLocalSockets: !isWindows,
    locksOpenFiles: isWindows,
    hasAnsiJavaArguments: isWindows,
    commonFolder: () => (isWindows ? (process.env.ProgramData ?? 'C:\\ProgramData') : '/tmp'),
    javaNeedsLocale: isLinux,
    hasLoginShell: !isWindows,
    hasAppUserModelIds: isWindows,
    hasBatchScripts: isWindows,
    nodeBinary: isWindows ? 'node.exe' : 'bin/node',
    jdkFolders: () => jdkFoldersOf(system),
  };
}

export const platform: Platform = platformOf(process.platform);

function jdkFoldersOf(system: NodeJS.Platform): string[] {
  const inHome = (...names: string[]): string[] => names.map((name) => path.join(os.homedir(), name));
  const users = inHome('.jdks', '.sdkman/candidates/java');
  if (system === 'win32') {
    const makers = ['Eclipse Adoptium', 'Java', 'Microsoft', 'Amazon Corretto', 'Zulu', 'BellSoft'];
    const programFiles = process.env.ProgramFiles ?? 'C:\\Program Files';
    return [...users, ...makers.map((maker) => path.join(programFiles, maker))];
  }
  if (system !== 'darwin') return [...users, '/usr/lib/jvm', '/usr/java'];
  const machines = 'Library/Java/JavaVirtualMachines';
  return [...users, ...inHome(machines), `/${machines}`, '/opt/homebrew/opt', '/usr/local/opt'];
}
