import type { ReactNode } from 'react';
import type { Source } from '../../server-core/api/application';
import type { ParamsOf, ServerMethods } from '../../server-core/api/contract';
import type { Message } from '../../server-core/api/message';
import { hasBlockedScripts, lacksOptionalImports } from '../../server-core/api/problem-checks';
import { Button } from '../components/Button';
import { sendAction } from './applications';

interface Remedy {
  readonly mends: (warning: Message) => boolean;
  readonly label: string;
  readonly options: Omit<ParamsOf<ServerMethods['deploy']>, 'path'>;
}

const REMEDIES: readonly Remedy[] = [
  {
    mends: hasBlockedScripts,
    label: 'Allow the scripts and deploy again',
    options: { settings: { allowsScripts: true } },
  },
  { mends: lacksOptionalImports, label: 'Fetch them and deploy again', options: { fetch: true } },
];

interface DeployAgainProps {
  readonly source: Source;
  readonly warnings: readonly Message[];
}

/** Buttons that deploy a source again in a way that mends one of the warnings. An upload can't be read again. */
export function DeployAgain({ source, warnings }: DeployAgainProps): ReactNode {
  if (source.kind !== 'path') return undefined;
  return REMEDIES.filter(({ mends }) => warnings.some(mends)).map(({ label, options }) => (
    <Button key={label} onClick={() => sendAction('deploy', { path: source.path, ...options })}>
      {label}
    </Button>
  ));
}
