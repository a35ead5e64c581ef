import {
  Box,
  FileArchive,
  Globe,
  Hexagon,
  Layers,
  Library,
  ListChecks,
  Package,
  Settings2,
  type LucideIcon,
} from 'lucide-react';
import type { ApplicationType } from '../../server-core/api/application';
import type { RepositoryType } from '../../server-core/api/repository';

export const kinds: Record<
  ApplicationType | RepositoryType,
  { readonly label: string; readonly Icon: LucideIcon }
> = {
  node: { label: 'Node app', Icon: Hexagon },
  war: { label: 'WAR', Icon: FileArchive },
  site: { label: 'Static site', Icon: Globe },
  bundle: { label: 'Bundle', Icon: Box },
  par: { label: 'PAR', Icon: Layers },
  plan: { label: 'Plan', Icon: ListChecks },
  configuration: { label: 'Configuration', Icon: Settings2 },
  library: { label: 'Library', Icon: Library },
  npm: { label: 'npm package', Icon: Package },
};
