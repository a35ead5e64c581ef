import type { ReactNode } from 'react';
import { definitionOf, type KnownLogCode } from '../../server-core/api/log-codes/catalogue';
import { Facts } from './layout';

export function CodeExplanation({ code }: { readonly code: KnownLogCode }): ReactNode {
  const { cause, remedy, whyNotHere } = definitionOf(code);
  return (
    <Facts
      facts={[
        ['Cause', cause],
        ['Remedy', remedy],
        ['Note', whyNotHere && `Only dm Server writes it. ${whyNotHere}`],
      ]}
    />
  );
}
