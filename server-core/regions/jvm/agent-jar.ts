/** The jar that brings the host into a JVM, as a Java agent. */
import { copyFile, readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { makeFolder } from '../../support/files';

export const AGENT_JAR = 'dm-studio-agent.jar';
export const LAUNCHER_CLASS = 'dmstudio.agent.Launcher';
/** The host's class that the agent calls, in each kind of JVM. */
const ENTRY_CLASSES = { host: 'dmstudio.host.Agent', jar: 'dmstudio.host.JarHost' };

export async function writeAgentJar(runtime: string): Promise<void> {
  const { ZipFile } = await import('yazl');
  const zip = new ZipFile();
  const headers = ['Manifest-Version: 1.0', `Premain-Class: ${LAUNCHER_CLASS}`, 'Can-Redefine-Classes: true'];
  zip.addBuffer(Buffer.from(`${headers.join('\r\n')}\r\n`), 'META-INF/MANIFEST.MF');
  const entry = `${LAUNCHER_CLASS.replaceAll('.', '/')}.class`;
  zip.addBuffer(await readFile(path.join(runtime, 'agent', entry)), entry);
  zip.end();
  await writeFile(path.join(runtime, AGENT_JAR), await buffer(zip.outputStream));
}

/**
 * Java ends the agent's path at the first `=`, so a jar with such a path is copied to `spareFolder`, where a relative
 * one reaches it.
 */
export async function agentOption(
  agents: string,
  kind: keyof typeof ENTRY_CLASSES,
  workingDirectory: string,
  spareFolder: string,
): Promise<string> {
  const optionWith = (file: string): string => `-javaagent:${file}=${ENTRY_CLASSES[kind]}`;
  const jar = path.join(agents, AGENT_JAR);
  if (!jar.includes('=')) return optionWith(jar);
  const copy = path.join(spareFolder, AGENT_JAR);
  await makeFolder(spareFolder);
  await copyFile(jar, copy);
  return optionWith(path.relative(workingDirectory, copy));
}
