import path from 'node:path';
import { within, type Child, type Contents } from '../artifacts/contents/contents';
import { FolderContents, withPath } from '../artifacts/contents/folder-contents';
import { withoutExtension } from '../artifacts/context-path';
import type { ReadContext } from '../artifacts/limits';
import { wrapperOf } from '../artifacts/read-manifest';
import { WAR_NAME } from '../artifacts/war';
import { portablePath } from '../support/files';
import type { ArtifactFiles } from './kind';

/** Opens a folder or a zip. It steps into a lone folder, since `npm pack` and "compress this folder" both add one. */
export function withArtifactFiles<Result>(
  location: string,
  fileName: string,
  context: ReadContext,
  use: (files: ArtifactFiles) => Promise<Result>,
): Promise<Result> {
  return withPath(location, context, async (top) => {
    const outer = { path: location, inner: [] };
    const wrapper = await findWrapper(top, fileName);
    if (!wrapper)
      return use({
        fileName,
        place: outer,
        contents: top,
        isArchive: !(top instanceof FolderContents),
        context,
      });
    const place =
      top instanceof FolderContents
        ? { ...outer, path: path.join(location, wrapper.name) }
        : within(outer, wrapper);
    return top.enter(wrapper, (contents) => use({ fileName, place, contents, context }));
  });
}

/** An artifact's top folder as a launch spec has it. */
export function relativeRoot(root: string, { content }: { readonly content: string }): string {
  return portablePath(content, root) || '.';
}

async function findWrapper(top: Contents, fileName: string): Promise<Child | undefined> {
  const only = await wrapperOf(top);
  if (!only || !WAR_NAME.test(fileName) || withoutExtension(only.name) === withoutExtension(fileName))
    return only;
  // A WAR's only folder may well be part of its URLs.
  const children = await top.enter(only, (inner) => inner.children());
  return children.some(({ name }) => name === 'WEB-INF') ? only : undefined;
}
