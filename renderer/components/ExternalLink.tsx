import type { ReactNode } from 'react';

/** Opens in the user's browser, and reads as its own address. */
export function ExternalLink({ url }: { readonly url: string }): ReactNode {
  return (
    <a href={url} target="_blank" rel="noreferrer" title={url}>
      {decodeURI(url).replace(/^https?:\/\/|\/$/g, '')}
    </a>
  );
}
