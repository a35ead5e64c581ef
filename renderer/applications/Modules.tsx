import type { ReactNode } from 'react';
import type { ModuleInfo } from '../../server-core/api/application';
import { kinds } from '../components/kinds';
import styles from './ApplicationTable.module.css';

/** The members of a PAR or a plan. */
export function Modules({ modules }: { readonly modules: readonly ModuleInfo[] }): ReactNode {
  return (
    <ul aria-label="Modules" className={styles.modules}>
      {modules.map(({ name, version, type, title, problem }, index) => {
        const { Icon, label } = kinds[type];
        return (
          <li key={index} title={title ?? label} data-failed={problem !== undefined}>
            <Icon size={13} /> {name} {type !== 'configuration' && <span>{version}</span>}
          </li>
        );
      })}
    </ul>
  );
}
