import type { ReactNode } from 'react';
import { backend } from '../backend';
import { reveal } from '../data/reveal';
import { LinkButton } from './layout';

/** A path on the server's machine. In the window it leads to the file manager. */
export function PathText({ path }: { readonly path: string }): ReactNode {
  if (!backend.desktop) return path;
  return (
    <LinkButton title="Show in the file manager" onClick={() => reveal(path)}>
      {path}
    </LinkButton>
  );
}
