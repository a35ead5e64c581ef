import which from 'which';
import { toolVariablesReady } from './login-shell';

/** The path of a program that is on the user's PATH. */
export async function findProgram(name: string): Promise<string | undefined> {
  await toolVariablesReady();
  return (await which(name, { nothrow: true })) ?? undefined;
}
