import type { ReactNode } from 'react';
import { catalogue, definitionOf, type KnownLogCode } from '../../server-core/api/log-codes/catalogue';
import { Facts } from '../components/layout';

export function isKnownCode(code: string | undefined): code is KnownLogCode {
  return code !== undefined && Object.hasOwn(catalogue, code);
}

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
