import {
  AppWindow,
  Box,
  Coffee,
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
import type { ReactNode } from 'react';

const iconsByType: Partial<Record<string, LucideIcon>> = {
  node: Hexagon,
  war: FileArchive,
  jar: Coffee,
  site: Globe,
  bundle: Box,
  par: Layers,
  plan: ListChecks,
  configuration: Settings2,
  library: Library,
  npm: Package,
};

/** The icon of a type of artifact. A type that the table lacks gets a default. */
export function TypeIcon({ type, size }: { readonly type: string; readonly size: number }): ReactNode {
  const Icon = iconsByType[type] ?? AppWindow;
  return <Icon size={size} />;
}
