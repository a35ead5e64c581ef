import { RotateCw } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ApplicationInfo } from '../../server-core/api/application';
import { kinds } from '../components/kinds';
import styles from './ApplicationTable.module.css';
import { act, targetOf } from './actions';

/** The members of a PAR or a plan. */
export function Modules({ application }: { readonly application: ApplicationInfo }): ReactNode {
  const { modules, source } = application;
  const hasSource = source.kind === 'path' || application.type === 'plan';
  return (
    <ul aria-label="Modules" className={styles.modules}>
      {modules.map(({ name, version, type, title, problem }, index) => {
        const { Icon, label } = kinds[type];
        return (
          <li key={index} title={title ?? label} data-failed={problem !== undefined}>
            <Icon size={13} /> {name} {type !== 'configuration' && <span>{version}</span>}
            {hasSource && (
              <button
                type="button"
                aria-label={`Refresh ${name}`}
                title="Read this module again from its source"
                onClick={() => act('refresh', { ...targetOf(application), module: name })}
              >
                <RotateCw size={11} />
              </button>
            )}
          </li>
        );
      })}
    </ul>
  );
}
