import type { ReactNode } from 'react';
import type { Source } from '../../server-core/api/application';
import { Button } from '../components/Button';
import { sendAction } from './applications';

/** Deploys a source again with its packages' install scripts allowed. An upload can't be read again. */
export function AllowScripts({ source }: { readonly source: Source }): ReactNode {
  if (source.kind !== 'path') return undefined;
  return (
    <Button onClick={() => sendAction('deploy', { path: source.path, settings: { allowsScripts: true } })}>
      Allow the scripts and deploy again
    </Button>
  );
}
