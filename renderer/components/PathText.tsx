import type { ReactNode } from 'react';
import { backend } from '../backend';
import { withFailureNotice } from '../data/server-store';
import { LinkButton } from './layout';

/** A path on the server's machine. In the window it leads to the file manager. */
export function PathText({ path }: { readonly path: string }): ReactNode {
  const { desktop } = backend;
  if (!desktop) return path;
  return (
    <LinkButton
      title="Show in the file manager"
      onClick={() => void withFailureNotice(desktop('reveal', { path }))}
    >
      {path}
    </LinkButton>
  );
}
