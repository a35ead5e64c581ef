/** The jar that makes the host a Java agent. The jar holds only a manifest, since the host is on the class path. */
import { copyFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';

const FILE_NAME = 'dm-studio-agent.jar';
const MANIFEST = [
  'Manifest-Version: 1.0',
  'Premain-Class: dmstudio.host.Agent',
  'Can-Retransform-Classes: true',
];

export async function writeAgentJar(runtime: string): Promise<void> {
  const { ZipFile } = await import('yazl');
  const zip = new ZipFile();
  zip.addBuffer(Buffer.from(`${MANIFEST.join('\r\n')}\r\n`), 'META-INF/MANIFEST.MF');
  zip.end();
  await writeFile(path.join(runtime, FILE_NAME), await buffer(zip.outputStream));
}

/** Java ends the agent's path at the first `=`, so a jar with such a path is copied to where a relative one reaches it. */
export async function agentOption(runtime: string, workingDirectory: string): Promise<string> {
  const jar = path.join(runtime, FILE_NAME);
  if (!jar.includes('=')) return `-javaagent:${jar}`;
  const copy = path.join('work', FILE_NAME);
  await copyFile(jar, path.join(workingDirectory, copy));
  return `-javaagent:${copy}`;
}
