import {
  BookOpenText,
  Boxes,
  Gauge,
  Library,
  ScrollText,
  Search,
  Server,
  Stethoscope,
  Workflow,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { views, type ViewName } from '../../server-core/api/commands';
import type { ServerInfo, ServerState } from '../../server-core/api/server-state';
import { DebugAddress } from '../components/DebugAddress';
import { ExternalLink } from '../components/ExternalLink';
import { Status, type Tone } from '../components/Status';
import { fileNameOf } from '../components/file-name';
import { reachableUrlOf } from '../data/server-store';
import styles from './Sidebar.module.css';
import { runCommand, shortcutOf } from './commands';
import logo from './logo.svg';

const icons: Record<ViewName, LucideIcon> = {
  applications: Boxes,
  repository: Library,
  wiring: Workflow,
  logs: ScrollText,
  codes: BookOpenText,
  mbeans: Gauge,
  dumps: Stethoscope,
  server: Server,
};

const statuses: Record<ServerInfo['status'] | 'portless', { tone: Tone; label: string }> = {
  starting: { tone: 'busy', label: 'Server starting' },
  open: { tone: 'good', label: 'Server running' },
  stopping: { tone: 'busy', label: 'Server stopping' },
  portless: { tone: 'bad', label: 'No port open' },
};

interface SidebarProps {
  readonly state: ServerState;
  readonly view: ViewName;
}

export function Sidebar({ state: { server, applications }, view }: SidebarProps): ReactNode {
  const url = reachableUrlOf(server);
  const { tone, label } = statuses[url ? server.status : 'portless'];
  const count = applications.filter(({ isBuiltIn }) => !isBuiltIn).length;
  return (
    <aside className={styles.sidebar}>
      <p className={styles.brand}>
        <img src={logo} alt="" width={24} height={24} draggable={false} />
        dm Studio
      </p>
      <nav aria-label="Views" className={styles.views}>
        {(Object.entries(icons) as [ViewName, LucideIcon][]).map(([name, Icon]) => (
          <button
            key={name}
            type="button"
            title={shortcutOf(name)}
            aria-current={name === view && 'page'}
            onClick={() => runCommand(name)}
          >
            <Icon size={16} />
            {views[name]}
            {name === 'applications' && count > 0 && <span className={styles.count}>{count}</span>}
          </button>
        ))}
        <button
          type="button"
          className={styles.commands}
          title={shortcutOf('palette')}
          onClick={() => runCommand('palette')}
        >
          <Search size={16} />
          Commands
        </button>
      </nav>
      <div role="status" className={styles.server}>
        <Status tone={tone}>{label}</Status>
        {url && <ExternalLink url={url} />}
        {server.inspectorUrl && <DebugAddress url={server.inspectorUrl} />}
        <span className={styles.home} title={server.home}>
          Home: {fileNameOf(server.home)}
        </span>
      </div>
    </aside>
  );
}
