import { useVirtualizer } from '@tanstack/react-virtual';
import { useRef, type ReactNode } from 'react';
import type { RepositoryItem } from '../../server-core/api/repository';
import { Button } from '../components/Button';
import { kinds } from '../components/kinds';
import { Status } from '../components/Status';
import styles from './RepositoryView.module.css';

const ROW_HEIGHT = 52;

interface RepositoryListProps {
  readonly items: readonly RepositoryItem[];
  readonly onDeploy: (path: string) => void;
}

export function RepositoryList({ items, onDeploy }: RepositoryListProps): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  // eslint-disable-next-line react-hooks/incompatible-library -- concerns only React Compiler, which is not used
  const rows = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 10,
  });
  return (
    <div ref={scroller} className={styles.scroller} tabIndex={0}>
      <ul aria-label="Artifacts" className={styles.list} style={{ height: rows.getTotalSize() }}>
        {rows.getVirtualItems().map(({ index, start }) => {
          const item = items[index];
          return (
            item && (
              <li key={item.path} style={{ top: start, height: ROW_HEIGHT }}>
                <Row item={item} onDeploy={onDeploy} />
              </li>
            )
          );
        })}
      </ul>
    </div>
  );
}

function Row({
  item,
  onDeploy,
}: Pick<RepositoryListProps, 'onDeploy'> & { readonly item: RepositoryItem }): ReactNode {
  const { type, name, version, title, path, repository, isInUse } = item;
  const { Icon, label } = kinds[type];
  // These are only ever drawn on.
  const isDeployable = type !== 'library' && type !== 'npm';
  return (
    <>
      <Icon size={18} />
      <div title={path}>
        <div className={styles.name}>{name}</div>
        <div className={styles.secondary}>{title ? `${label} · ${title}` : label}</div>
      </div>
      <div title={version}>{version}</div>
      <div className={styles.secondary}>{repository}</div>
      {isInUse ? (
        <Status tone="good">In use</Status>
      ) : (
        <div className={styles.secondary}>{isDeployable ? 'Available, not deployed' : 'Available'}</div>
      )}
      {isDeployable && !isInUse && (
        <Button aria-label={`Deploy ${name} ${version}`} onClick={() => onDeploy(path)}>
          Deploy
        </Button>
      )}
    </>
  );
}
