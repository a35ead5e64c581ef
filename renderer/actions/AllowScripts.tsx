import type { ComponentType, ReactNode } from 'react';
import type { Source } from '../../server-core/api/application';
import { Button } from '../components/Button';
import { sendAction } from './applications';

interface AllowScriptsProps {
  readonly source: Source;
  readonly as?: ComponentType<{ onClick: () => void; children: ReactNode }>;
}

/** Deploys a source again with its packages' install scripts allowed. An upload can't be read again. */
export function AllowScripts({ source, as: Control = Button }: AllowScriptsProps): ReactNode {
  if (source.kind !== 'path') return undefined;
  return (
    <Control onClick={() => sendAction('deploy', { path: source.path, settings: { allowsScripts: true } })}>
      Allow the scripts and deploy again
    </Control>
  );
}
