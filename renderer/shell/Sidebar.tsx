import { Boxes, Library, ScrollText } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ServerInfo, ServerState } from '../../server-core/api/server-state';
import { DebugAddress } from '../components/DebugAddress';
import { ExternalLink } from '../components/ExternalLink';
import { Status, type Tone } from '../components/Status';
import logo from '../logo.svg';
import { reachableUrlOf } from '../server/store';
import styles from './Sidebar.module.css';

const views = [
  { name: 'applications', label: 'Applications', Icon: Boxes },
  { name: 'repository', label: 'Repository', Icon: Library },
  { name: 'log', label: 'Log', Icon: ScrollText },
] as const;

export type ViewName = (typeof views)[number]['name'];

const statuses: Record<ServerInfo['status'] | 'portless', { tone: Tone; label: string }> = {
  starting: { tone: 'busy', label: 'Server starting' },
  open: { tone: 'good', label: 'Server running' },
  stopping: { tone: 'busy', label: 'Server stopping' },
  portless: { tone: 'bad', label: 'No port open' },
};

interface SidebarProps {
  readonly state: ServerState;
  readonly view: ViewName;
  readonly onSelect: (view: ViewName) => void;
}

export function Sidebar({ state: { server, applications }, view, onSelect }: SidebarProps): ReactNode {
  const url = reachableUrlOf(server);
  const { tone, label } = statuses[url ? server.status : 'portless'];
  return (
    <aside className={styles.sidebar}>
      <p className={styles.brand}>
        <img src={logo} alt="" width={24} height={24} draggable={false} />
        dm Studio
      </p>
      <nav aria-label="Views" className={styles.views}>
        {views.map(({ name, label, Icon }) => (
          <button
            key={name}
            type="button"
            aria-current={name === view && 'page'}
            onClick={() => onSelect(name)}
          >
            <Icon size={16} />
            {label}
            {name === 'applications' && applications.length > 0 && (
              <span className={styles.count}>{applications.length}</span>
            )}
          </button>
        ))}
      </nav>
      <div role="status" className={styles.server}>
        <Status tone={tone}>{label}</Status>
        {url && <ExternalLink url={url} />}
        {server.inspectorUrl && <DebugAddress url={server.inspectorUrl} />}
        <span className={styles.home} title={server.home}>
          Home: {server.home.split(/[\\/]/).at(-1)}
        </span>
      </div>
    </aside>
  );
}
