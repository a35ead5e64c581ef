import type { ReactNode } from 'react';
import { Name } from './Name';

/** Opens in the user's browser, and reads as its own address. Addresses differ in their paths, or else in their hosts. */
export function ExternalLink({ url }: { readonly url: string }): ReactNode {
  const address = decodeURI(url).replace(/^https?:\/\/|\/$/g, '');
  return (
    <a href={url} target="_blank" rel="noreferrer">
      <Name text={address} cut={address.includes('/') ? 'start' : 'end'} />
    </a>
  );
}
