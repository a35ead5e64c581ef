import path from 'node:path';
import { readText } from '../../support/text';
import { childrenOf, parseXml, type XmlElement } from '../../support/xml';

const DEPLOYABLE_PACKAGINGS = ['war', 'bundle'];
const PACKAGING_PLUGINS = ['spring-boot-maven-plugin', 'quarkus-maven-plugin'];

export interface Pom {
  readonly artifactId?: string;
  readonly parentId?: string;
  /** The modules' folders, those of profiles included. */
  readonly modules: readonly string[];
  /** The POM itself says that it makes something to deploy. One that does not may still inherit that. */
  readonly isDeployable: boolean;
}

/** `undefined` if the folder has no POM, or one that can't be read. Maven says best what is wrong with that. */
export async function readPom(folder: string): Promise<Pom | undefined> {
  const project = await readText(path.join(folder, 'pom.xml'))
    .then((text) => parseXml(text, 'project'))
    .catch(() => undefined);
  if (!project) return undefined;
  const [packaging = 'jar'] = textsAt(project, 'packaging');
  const plugins = textsAt(project, 'build/plugins/plugin/artifactId');
  const modules = ['modules/module', 'subprojects/subproject', 'profiles/profile/modules/module'];
  return {
    artifactId: textsAt(project, 'artifactId')[0],
    parentId: textsAt(project, 'parent/artifactId')[0],
    modules: modules
      .flatMap((each) => textsAt(project, each))
      .map((module) => path.resolve(folder, module.replace(/[^/]*\.xml$/, ''))),
    isDeployable:
      DEPLOYABLE_PACKAGINGS.includes(packaging) ||
      (packaging === 'jar' && plugins.some((plugin) => PACKAGING_PLUGINS.includes(plugin))),
  };
}

/** The POMs of the folder and of all its modules, by folder. */
export async function readReactor(folder: string): Promise<Map<string, Pom>> {
  const poms = new Map<string, Pom>();
  // The set grows while it is walked.
  const folders = new Set([folder]);
  for (const each of folders) {
    const pom = await readPom(each);
    if (pom) poms.set(each, pom);
    for (const module of pom?.modules ?? []) folders.add(module);
  }
  return poms;
}

function textsAt(root: XmlElement, steps: string): string[] {
  return steps
    .split('/')
    .reduce((parents, name) => parents.flatMap((parent) => childrenOf(parent, name)), [root])
    .map(({ text }) => text.trim());
}
