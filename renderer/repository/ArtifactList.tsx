import { ChevronDown, ChevronRight, FileWarning } from 'lucide-react';
import { useMemo, useState, type KeyboardEvent, type ReactNode } from 'react';
import { explain } from '../../server-core/api/message';
import { Status } from '../components/Status';
import { TypeIcon } from '../components/TypeIcon';
import { VirtualList } from '../components/VirtualList';
import { fileNameOf } from '../components/file-name';
import { Empty, Item } from '../components/layout';
import { counted } from '../components/numbers';
import { useRepositoryStore } from '../data/repository-store';
import styles from './Repository.module.css';
import { rowsByMavenGroup, rowsByName, type Entry, type Row, type Versions } from './entries';

const ROW_HEIGHT = 48;

interface ArtifactListProps {
  readonly entries: readonly Entry[];
  readonly isByMavenGroup: boolean;
  /** The entry that is shown in detail. */
  readonly current?: Entry;
}

export function ArtifactList({ entries, isByMavenGroup, current }: ArtifactListProps): ReactNode {
  const text = useRepositoryStore((store) => store.text);
  // A search opens every group that has a match, so the user's own opening and closing counts for one search.
  const [toggled, setToggled] = useState({ text, groups: new Map<string, boolean>() });
  const [heading, setHeading] = useState<{ mavenGroup: string; current?: Entry }>();
  const rows = useMemo(() => {
    const isOpen = (group: string): boolean =>
      (toggled.text === text ? toggled.groups.get(group) : undefined) ?? text.trim() !== '';
    return isByMavenGroup ? rowsByMavenGroup(entries, isOpen) : rowsByName(entries);
  }, [entries, isByMavenGroup, toggled, text]);

  const chosenGroup = isByMavenGroup && heading?.current === current ? heading?.mavenGroup : undefined;
  const selected = rows.findIndex((row) =>
    'versions' in row
      ? chosenGroup === undefined &&
        row.versions[0].artifactKey === current?.artifactKey &&
        (!isByMavenGroup || row.mavenGroup === current.item?.mavenGroup)
      : row.mavenGroup === chosenGroup,
  );
  const setOpen = (group: string, isOpen: boolean): void =>
    setToggled({ text, groups: new Map(toggled.text === text ? toggled.groups : []).set(group, isOpen) });
  const select = (row: Row | undefined, isByPointer: boolean): void => {
    setHeading(row && 'count' in row ? { mavenGroup: row.mavenGroup, current } : undefined);
    if (row && 'versions' in row) useRepositoryStore.setState({ chosen: preferredOf(row.versions).path });
    else if (row && isByPointer) setOpen(row.mavenGroup, !row.isOpen);
  };
  const handleKeyDown = ({ key }: KeyboardEvent): void => {
    const row = rows[selected];
    if (row?.mavenGroup === undefined) return;
    if ('count' in row && ['ArrowRight', 'ArrowLeft', 'Enter'].includes(key))
      setOpen(row.mavenGroup, key === 'Enter' ? !row.isOpen : key === 'ArrowRight');
    else if (key === 'ArrowLeft') setHeading({ mavenGroup: row.mavenGroup, current });
  };
  const treeItemOf = (index: number): object => {
    const row = rows[index];
    return row && 'count' in row ? { 'aria-level': 1, 'aria-expanded': row.isOpen } : { 'aria-level': 2 };
  };
  if (rows.length === 0) return <Empty title="Nothing matches." />;
  return (
    <VirtualList
      label="Artifacts"
      count={rows.length}
      rowHeight={ROW_HEIGHT}
      selected={selected}
      onSelect={(index, isByPointer) => select(rows[index], isByPointer)}
      onKeyDown={handleKeyDown}
      treeItemOf={isByMavenGroup ? treeItemOf : undefined}
      renderRow={(index) => rows[index] && <ListRow row={rows[index]} />}
    />
  );
}

function ListRow({ row }: { readonly row: Row }): ReactNode {
  if ('count' in row) {
    const Chevron = row.isOpen ? ChevronDown : ChevronRight;
    return <Item icon={<Chevron size={16} />} title={row.mavenGroup} note={counted(row.count, 'artifact')} />;
  }
  const { path, item, problem, match, repository } = preferredOf(row.versions);
  if (!item)
    return (
      <Item
        icon={<FileWarning size={16} />}
        title={fileNameOf(path)}
        note={problem ? (problem.reason ?? explain(problem).cause) : ''}
      />
    );
  const { length } = row.versions;
  const remarks = [
    length > 1 ? `${item.version} (+${length - 1})` : item.version,
    item.memberCount !== undefined && counted(item.memberCount, 'bundle'),
    item.wrappedFrom && 'wrapped',
  ];
  return (
    <div className={styles.artifact} data-nested={row.mavenGroup !== undefined}>
      <Item
        icon={<TypeIcon type={item.type} size={16} />}
        title={item.name}
        note={match ?? [...remarks, repository].filter(Boolean).join(' · ')}
      >
        {item.isInUse && <Status tone="good">In use</Status>}
      </Item>
    </div>
  );
}

/** The version that a row stands for: one that is in use, else the highest. */
function preferredOf(versions: Versions): Entry {
  return versions.find(({ item }) => item?.isInUse) ?? versions[0];
}
