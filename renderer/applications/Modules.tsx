import { RotateCw } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ApplicationInfo } from '../../server-core/api/application';
import { sendAction, targetOf } from '../actions/applications';
import { TypeIcon } from '../components/TypeIcon';
import { useTypeLabels } from '../data/use-type-labels';
import styles from './Modules.module.css';

/** True of an application that is made of members, such as a PAR or a plan. Any other is its own module. */
export function isComposite({ type, modules }: ApplicationInfo): boolean {
  return modules.every((module) => module.type !== type);
}

/** The members of a composite application. */
export function Modules({ application }: { readonly application: ApplicationInfo }): ReactNode {
  const { modules, capabilities } = application;
  const labelOf = useTypeLabels();
  return (
    <ul aria-label="Modules" className={styles.modules}>
      {modules.map(({ name, version, type, title, problem, isUnversioned }, index) => (
        <li key={index} title={title ?? labelOf(type)} data-failed={problem !== undefined}>
          <TypeIcon type={type} size={13} /> {name} {!isUnversioned && <span>{version}</span>}
          {capabilities.canRefreshModules && (
            <button
              type="button"
              aria-label={`Refresh ${name}`}
              title="Read this module again from its source"
              onClick={() => sendAction('refresh', { ...targetOf(application), module: name })}
            >
              <RotateCw size={11} />
            </button>
          )}
        </li>
      ))}
    </ul>
  );
}
