import path from 'node:path';
import { pack as packFolder } from '../authoring/pack';
import { scaffold, type TemplateKind } from '../authoring/scaffold';
import { resolveHome } from '../kernel/home/home';
import { repositoryOfHome } from '../kernel/offline';
import { builtRoot, installationAt } from '../support/installation';
import { print, printJson, printWarning } from './output';

export interface AuthoringOptions {
  readonly home?: string;
  readonly configDir?: string;
  readonly output?: string;
  readonly json?: boolean;
}

export async function create(kind: TemplateKind, written: string, { json }: AuthoringOptions): Promise<void> {
  const folder = path.resolve(written);
  const name = await scaffold(path.join(installationAt(builtRoot()).templates, kind), folder);
  if (json) printJson({ kind, name, folder });
  else
    print(`Created ${name} in ${folder}. Drop that folder on the window, or give it to 'dm-studio deploy'.`);
}

export async function pack(
  written: string,
  { home, configDir, output, json }: AuthoringOptions,
): Promise<void> {
  const { snapshot, limits } = await repositoryOfHome({ home: resolveHome(home), configDir }, printWarning);
  const { archive, warnings } = await packFolder(path.resolve(written), {
    output: output && path.resolve(output),
    limits,
    findMember: (reference, plan) => Promise.resolve(snapshot.findMember(reference, plan)),
  });
  warnings.forEach(printWarning);
  if (json) printJson({ archive });
  else print(archive);
}
