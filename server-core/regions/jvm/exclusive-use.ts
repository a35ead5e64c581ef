import type { ExclusiveUse } from './protocol';

/** `bundleName` names the repository's bundle, if the use is that bundle's. */
export function describeUse({ kind, subject }: ExclusiveUse, bundleName?: string): string {
  const user = bundleName ? `The bundle '${bundleName}', which only it uses,` : 'It';
  switch (kind) {
    case 'port':
      return `${user} listens on port ${subject}.`;
    case 'lock':
      return `${user} holds a lock on '${subject}'.`;
    case 'locked':
      return `It has taken a lock on '${subject}'.`;
    case 'written':
      return `It has written '${subject}' in the JVM's working directory.`;
    case 'native':
      return `It runs native code or other programs, which may have changed '${subject}' in the JVM's working directory.`;
    case 'unknown':
      return 'The JVM cannot tell whether it holds a port or a file.';
  }
}
