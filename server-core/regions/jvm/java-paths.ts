import path from 'node:path';
import { platform } from '../../support/platform';

/** True if the text may not reach Java intact as an argument. ASCII is all that every code page has. */
export function isAtRiskAsArgument(text: string): boolean {
  return platform.hasAnsiJavaArguments && /\P{ASCII}/u.test(text);
}

/**
 * A file's path for Java's command line. Where a name such as `C:\Users\Łukasz` is at risk, a relative path leaves out
 * the folders that the file shares with the working directory, which Java gets in Unicode.
 */
export function pathForJava(file: string, workingDirectory: string): string {
  return isAtRiskAsArgument(file) ? path.relative(workingDirectory, file) || '.' : file;
}
