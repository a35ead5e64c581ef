import { FileArchive, Globe, Hexagon, type LucideIcon } from 'lucide-react';
import type { ApplicationType } from '../../server-core/api/application';

export const kinds: Record<ApplicationType, { readonly label: string; readonly Icon: LucideIcon }> = {
  node: { label: 'Node app', Icon: Hexagon },
  war: { label: 'WAR', Icon: FileArchive },
  site: { label: 'Static site', Icon: Globe },
};
