import type { ReactNode } from 'react';
import { goTo } from '../data/navigation';
import { LinkButton } from './layout';

export function CodeLink({ code }: { readonly code: string }): ReactNode {
  return (
    <LinkButton title="Explain this code" onClick={() => goTo('codes', { code })}>
      <code>{code}</code>
    </LinkButton>
  );
}
