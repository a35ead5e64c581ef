/** The commands around Java. Each throws if it fails. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import which from 'which';
import { failure, valueOf } from '../api/failure';
import { connect, type RemoteOptions } from './find-server';
import { print, printJson } from './output';

export async function jconsole(options: RemoteOptions & { url?: boolean }): Promise<void> {
  const { url, javaHome } = valueOf(await (await connect(options))('openJmxBridge', {}));
  if (options.json) return printJson({ url });
  if (options.url) return print(url);
  const command =
    (await which(path.join(javaHome, 'bin', 'jconsole'), { nothrow: true })) ??
    (await which('jconsole', { nothrow: true }));
  if (!command) throw failure('SPCN3004E', {}, { reason: `There is none in '${javaHome}' or on the PATH.` });
  const [status] = (await once(spawn(command, [url], { stdio: 'inherit' }), 'exit')) as [number | null];
  if (status) throw failure('SPCN3004E', {}, { reason: `It ended with exit code ${status}.` });
}

export async function prepare({ into }: { into?: string }): Promise<void> {
  const { prepareJava } = await import('../kernel/setup/java');
  print(await prepareJava(into && path.resolve(into), (activity) => process.stderr.write(`${activity}\n`)));
}
