import { ChevronDown, ChevronRight, CircleDot } from 'lucide-react';
import { useMemo, type KeyboardEvent, type ReactNode } from 'react';
import { SERVER_DOMAIN } from '../../server-core/api/object-name';
import { FilterField } from '../components/FilterField';
import { Loaded } from '../components/Loaded';
import { Name } from '../components/Name';
import { ViewHeader } from '../components/ViewHeader';
import { VirtualList } from '../components/VirtualList';
import { Empty, Split } from '../components/layout';
import { useQuery } from '../data/use-query';
import { BeanDetails } from './BeanDetails';
import styles from './MBeans.module.css';
import { useMBeansStore, useNotificationFeed } from './store';
import { rowsOf, treeOf, type TreeNode } from './tree';

const ROW_HEIGHT = 26;
const INDENT = 14;

export function MBeansView(): ReactNode {
  useNotificationFeed();
  const { filter, chosen, changeCount } = useMBeansStore();
  const names = useQuery('listMBeans', {}, { on: changeCount });
  const objectName = names.value?.find((name) => name === chosen);
  const tree = (
    <Loaded query={names} activity="Listing the MBeans">
      {(value) => <Tree names={value} />}
    </Loaded>
  );
  return (
    <>
      <ViewHeader title="MBeans">
        <FilterField
          value={filter}
          onChange={(text) => useMBeansStore.setState({ filter: text, toggled: {} })}
        />
      </ViewHeader>
      <Split list={tree} isListNarrow>
        {objectName ? (
          <BeanDetails key={objectName} objectName={objectName} />
        ) : (
          <Empty title="Choose an MBean">Its attributes are shown live.</Empty>
        )}
      </Split>
    </>
  );
}

function Tree({ names }: { readonly names: readonly string[] }): ReactNode {
  const { filter, chosen, toggled } = useMBeansStore();
  const roots = useMemo(() => treeOf(names), [names]);
  const { rows, isOpen } = useMemo(() => {
    const isOpen = ({ key, label }: TreeNode): boolean =>
      toggled[key] ?? (filter.trim() !== '' || label === SERVER_DOMAIN);
    return { rows: rowsOf(roots, filter, isOpen), isOpen };
  }, [roots, filter, toggled]);
  const selected = rows.findIndex(({ key }) => key === chosen);
  const setOpen = ({ key }: TreeNode, isNowOpen: boolean): void =>
    useMBeansStore.setState({ toggled: { ...toggled, [key]: isNowOpen } });
  const choose = (node: TreeNode | undefined): void => node && useMBeansStore.setState({ chosen: node.key });
  const isFolder = (node: TreeNode | undefined): node is TreeNode =>
    node !== undefined && node.objectName === undefined;

  const handleKeyDown = ({ key }: KeyboardEvent): void => {
    const node = rows[selected];
    const parent = node?.parent;
    if (key === 'ArrowLeft' && !(isFolder(node) && isOpen(node))) choose(parent);
    else if (!isFolder(node)) return;
    else if (key === 'ArrowRight' && isOpen(node)) choose(rows[selected + 1]);
    else if (key === 'ArrowRight' || key === 'ArrowLeft' || key === 'Enter') setOpen(node, !isOpen(node));
  };
  const renderRow = (node: TreeNode): ReactNode => {
    const Icon = node.objectName ? CircleDot : isOpen(node) ? ChevronDown : ChevronRight;
    return (
      <div className={styles.node} style={{ marginLeft: node.depth * INDENT }}>
        <Icon size={node.objectName ? 12 : 14} />
        <Name text={node.label} />
      </div>
    );
  };
  if (rows.length === 0) return <Empty title="No MBean matches." />;
  return (
    <VirtualList
      label="MBeans"
      count={rows.length}
      rowHeight={ROW_HEIGHT}
      selected={selected}
      onSelect={(index, isByPointer) => {
        const node = rows[index];
        choose(node);
        if (isByPointer && isFolder(node)) setOpen(node, !isOpen(node));
      }}
      onKeyDown={handleKeyDown}
      treeItemOf={(index) => {
        const node = rows[index];
        return {
          'aria-level': (node?.depth ?? 0) + 1,
          'aria-expanded': isFolder(node) ? isOpen(node) : undefined,
        };
      }}
      renderRow={(index) => rows[index] && renderRow(rows[index])}
    />
  );
}
