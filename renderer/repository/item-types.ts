import type { RepositoryType } from '../../server-core/api/repository';
import type { ItemGroup } from '../data/repository-store';

interface ItemType {
  readonly group: ItemGroup;
  /** False for an item that applications only import from. */
  readonly isDeployable: boolean;
  /** The heading of the table of what an item needs. */
  readonly needsTitle: string;
}

/** How the view presents each of the repository's types, which are a closed set, unlike applications'. */
export const itemTypes: Record<RepositoryType, ItemType> = {
  bundle: { group: 'bundle', isDeployable: true, needsTitle: 'Imports' },
  library: { group: 'library', isDeployable: false, needsTitle: 'Members' },
  npm: { group: 'npm', isDeployable: false, needsTitle: 'Imports' },
  par: { group: 'other', isDeployable: true, needsTitle: 'Imports' },
  plan: { group: 'other', isDeployable: true, needsTitle: 'Imports' },
  configuration: { group: 'other', isDeployable: true, needsTitle: 'Imports' },
};
