/** The jars that make the host a Java agent. */
import { copyFile, readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { makeFolder } from '../../support/files';

const AGENTS = {
  /** The host's agent jar holds only a manifest, since the host is on the class path. */
  host: { fileName: 'dm-studio-agent.jar', className: 'dmstudio.host.Agent', hasClass: false },
  jar: { fileName: 'dm-studio-jar-agent.jar', className: 'dmstudio.agent.JarAgent', hasClass: true },
};

export const AGENT_JARS = Object.values(AGENTS).map(({ fileName }) => fileName);

export async function writeAgentJars(runtime: string): Promise<void> {
  const { ZipFile } = await import('yazl');
  for (const { fileName, className, hasClass } of Object.values(AGENTS)) {
    const zip = new ZipFile();
    const headers = ['Manifest-Version: 1.0', `Premain-Class: ${className}`, 'Can-Retransform-Classes: true'];
    zip.addBuffer(Buffer.from(`${headers.join('\r\n')}\r\n`), 'META-INF/MANIFEST.MF');
    const entry = `${className.replaceAll('.', '/')}.class`;
    if (hasClass) zip.addBuffer(await readFile(path.join(runtime, 'agent', entry)), entry);
    zip.end();
    await writeFile(path.join(runtime, fileName), await buffer(zip.outputStream));
  }
}

/**
 * Java ends the agent's path at the first `=`, so a jar with such a path is copied to `spareFolder`, where a relative
 * one reaches it.
 */
export async function agentOption(
  agents: string,
  agent: keyof typeof AGENTS,
  workingDirectory: string,
  spareFolder: string,
): Promise<string> {
  const { fileName } = AGENTS[agent];
  const jar = path.join(agents, fileName);
  if (!jar.includes('=')) return `-javaagent:${jar}`;
  const copy = path.join(spareFolder, fileName);
  await makeFolder(spareFolder);
  await copyFile(jar, copy);
  return `-javaagent:${path.relative(workingDirectory, copy)}`;
}
