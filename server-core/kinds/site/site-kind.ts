import { contextPathOfFileName, withoutExtension } from '../../artifacts/context-path';
import type { StaticSpec } from '../../runtimes/static/static-runtime';
import { relativeRoot } from '../artifact-files';
import type { ApplicationKind, Artifact } from '../kind';

interface SiteArtifact extends Artifact {
  readonly root: string;
}

const INDEX = 'index.html';

/** A folder or archive of static files. */
export const siteKind: ApplicationKind<SiteArtifact> = {
  labels: { site: 'Static site' },
  marker: { file: INDEX },

  detect: async ({ contents }) => (await contents?.has(INDEX)) ?? false,

  describe({ fileName, place, context }) {
    const name = withoutExtension(fileName);
    const contextPath = contextPathOfFileName(name, context.location);
    return Promise.resolve({ type: 'site', name, version: '0', contextPath, root: place.path });
  },

  prepare: ({ root }, { revision }): Promise<StaticSpec> =>
    Promise.resolve({ runtime: 'static', root: relativeRoot(root, revision), index: INDEX }),
};
