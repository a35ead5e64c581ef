import { useEffect, useMemo, type ReactNode } from 'react';
import type { ServerState } from '../../server-core/api/server-state';
import { FilterField } from '../components/FilterField';
import { kinds } from '../components/kinds';
import { ViewHeader } from '../components/ViewHeader';
import { wordFilter } from '../components/word-filter';
import { RepositoryList } from './RepositoryList';
import styles from './RepositoryView.module.css';
import { loadRepository, setFilter, useRepositoryStore } from './store';

interface RepositoryViewProps {
  readonly state: ServerState;
  readonly onDeploy: (path: string) => void;
}

export function RepositoryView({
  state: { repositoryEdition, applications },
  onDeploy,
}: RepositoryViewProps): ReactNode {
  const { items, filter } = useRepositoryStore();
  useEffect(() => void loadRepository(), [repositoryEdition, applications]);
  const shown = useMemo(() => {
    const matches = wordFilter(filter);
    return items?.filter(({ name, version, title, type, repository }) =>
      matches(name, version, title, kinds[type].label, repository),
    );
  }, [items, filter]);

  return (
    <>
      <ViewHeader title="Repository">
        <FilterField value={filter} onChange={setFilter} />
      </ViewHeader>
      {shown && shown.length > 0 ? (
        <RepositoryList items={shown} onDeploy={onDeploy} />
      ) : (
        <p className={styles.empty}>
          {items === undefined
            ? 'Reading the repository…'
            : items.length > 0
              ? 'Nothing matches.'
              : 'The repository is empty.'}
        </p>
      )}
      <p className={styles.hint}>
        What is here is installed when an application imports it. To add to it, copy files into{' '}
        <code>repository/bundles/usr</code> in the home.
      </p>
    </>
  );
}
