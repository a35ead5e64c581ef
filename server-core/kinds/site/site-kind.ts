import path from 'node:path';
import type { Contents } from '../../artifacts/contents/contents';
import { contextPathOfFileName, withoutExtension, withoutScope } from '../../artifacts/context-path';
import { ANY_INDEX, INDEX } from '../../artifacts/front-page';
import { findPackage } from '../../artifacts/node/package-json';
import type { ApplicationKind, Artifact } from '../kind';
import { staticSpecOf } from './static-spec';

interface SiteArtifact extends Artifact {
  readonly root: string;
  readonly index?: string;
}

/** The names that build tools give their output. */
const OUTPUT_NAME = /^(dist|build|out|output|public|www|_?site|browser|client|html)$/i;
const MOST_OF_ONE_NAME = 20;

/** A folder or archive of static files. */
export const siteKind: ApplicationKind<SiteArtifact> = {
  labels: { site: 'Static site' },
  marker: { file: INDEX },

  detect: async ({ contents }) => (await findIndex(contents)) !== undefined,

  async describe({ fileName, place, contents, context: { location } }) {
    const name = withoutExtension(fileName);
    const contextPath = contextPathOfFileName(name, location);
    const otherNames =
      OUTPUT_NAME.test(name) && path.isAbsolute(location) ? await namesAfterProject(location) : [];
    return {
      type: 'site',
      name,
      version: '0',
      contextPath,
      otherNames,
      root: place.path,
      index: await findIndex(contents),
    };
  },

  prepare: (artifact, context) => staticSpecOf(artifact.root, artifact, context),
};

async function findIndex(contents: Contents | undefined): Promise<string | undefined> {
  const pages = ((await contents?.children()) ?? []).filter(
    ({ name, isFolder }) => !isFolder && ANY_INDEX.test(name),
  );
  return (pages.find(({ name }) => name === INDEX) ?? pages[0])?.name;
}

async function namesAfterProject(output: string): Promise<NonNullable<Artifact['otherNames']>> {
  const project = path.dirname(output);
  const packageName = (await findPackage(project))?.manifest.name ?? '';
  const [folder = '', ...others] = [path.basename(project), withoutScope(packageName)].map((name) =>
    name.replace(/[^\p{L}\p{N}._-]+/gu, '-').replace(/^[.-]+/, ''),
  );
  const numbered = Array.from({ length: MOST_OF_ONE_NAME }, (_, index) => `${folder || 'site'}-${index + 2}`);
  return [folder, ...others, ...numbered].filter(Boolean).map((name) => ({ name, contextPath: `/${name}` }));
}
