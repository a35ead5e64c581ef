import path from 'node:path';
import type { Identity, ModuleInfo } from '../api/application';
import { failure } from '../api/failure';
import type { ReadContext } from '../artifacts/limits';
import type { NodeSpec } from '../runtimes/node/node-spec';
import type { LaunchSpec } from '../runtimes/runtime';
import type { StaticSpec } from '../runtimes/static/static-runtime';
import { ifPresent } from '../support/files';
import { relativeRoot, withArtifactFiles } from './artifact-files';
import { osgiSpecOf } from './osgi/osgi-kind';
import { describeWar, servletSpecOf } from './war/war-kind';

interface OlderRevision extends Identity {
  readonly contextPath?: string;
  readonly modules?: readonly ModuleInfo[];
}

/**
 * The launch spec of a revision from journal formats 1 to 3, which stored none. It goes by the journalled type and asks
 * no detector, so a kind that is added later can't change how such a revision runs. A new kind needs nothing here.
 */
export async function launchSpecOfOlderRevision(
  { type, contextPath, modules }: OlderRevision,
  content: string,
  context: ReadContext,
): Promise<LaunchSpec> {
  if (modules) return osgiSpecOf(modules);
  const spec = await ifPresent(
    withArtifactFiles<LaunchSpec>(content, path.basename(context.location), context, async (files) => {
      if (type === 'war') return servletSpecOf(await describeWar(files), { content });
      const root = relativeRoot(files.place.path, { content });
      return type === 'node'
        ? ({ runtime: 'node', root, servesHttp: contextPath !== undefined } satisfies NodeSpec)
        : ({ runtime: 'static', root, index: 'index.html' } satisfies StaticSpec);
    }),
  );
  if (!spec) throw failure('SPDE0045E', { location: content });
  return spec;
}
