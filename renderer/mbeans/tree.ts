import { ObjectName } from '../../server-core/api/object-name';
import { wordFilter } from '../components/word-filter';

/** A folder, or with `objectName` a bean. Each bean is one leaf, whatever its name holds. */
export interface TreeNode {
  readonly key: string;
  readonly label: string;
  readonly depth: number;
  readonly parent?: TreeNode;
  readonly objectName?: string;
  readonly children: TreeNode[];
}

const collator = new Intl.Collator(undefined, { numeric: true });

/** As JConsole has it: the domain, then `type`, then the other values as they were written. */
export function treeOf(objectNames: readonly string[]): TreeNode[] {
  const roots: TreeNode[] = [];
  const folders = new Map<string, TreeNode>();
  for (const objectName of objectNames) {
    const { domain, properties } = ObjectName.parse(objectName);
    const values = [...properties]
      .sort(([one], [other]) => Number(other === 'type') - Number(one === 'type'))
      .map(([, value]) => unquoted(value));
    let parent: TreeNode | undefined;
    for (const [depth, label] of [domain, ...values].entries()) {
      const isLeaf = depth === values.length;
      const key = isLeaf ? objectName : `${parent?.key ?? ''}\n${label}`;
      let node = folders.get(key);
      if (!node) {
        node = { key, label, depth, parent, objectName: isLeaf ? objectName : undefined, children: [] };
        (parent?.children ?? roots).push(node);
        if (!isLeaf) folders.set(key, node);
      }
      parent = node;
    }
  }
  for (const nodes of [roots, ...[...folders.values()].map(({ children }) => children)])
    nodes.sort((one, other) => collator.compare(one.label, other.label));
  return roots;
}

/** The nodes in sight, from top to bottom. With a filter, only the beans that match and their folders. */
export function rowsOf(
  roots: readonly TreeNode[],
  filter: string,
  isOpen: (folder: TreeNode) => boolean,
): TreeNode[] {
  const matches = wordFilter(filter);
  const rows: TreeNode[] = [];
  const hasMatch = (node: TreeNode): boolean =>
    node.objectName === undefined ? node.children.some(hasMatch) : matches(node.objectName);
  const add = (node: TreeNode): void => {
    if (!hasMatch(node)) return;
    rows.push(node);
    if (node.children.length > 0 && isOpen(node)) node.children.forEach(add);
  };
  roots.forEach(add);
  return rows;
}

function unquoted(value: string): string {
  return (
    (value.startsWith('"')
      ? value.slice(1, -1).replace(/\\(.)/g, (_, escaped: string) => (escaped === 'n' ? ' ' : escaped))
      : value) || '""'
  );
}
