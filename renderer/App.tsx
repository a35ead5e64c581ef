import { useState, type ReactNode } from 'react';
import styles from './App.module.css';
import { deployAll } from './applications/actions';
import { ApplicationsView } from './applications/ApplicationsView';
import type { Deployable } from './backend/backend';
import { connect } from './connect';
import { LogView } from './log/LogView';
import { RepositoryView } from './repository/RepositoryView';
import { Notices } from './server/Notices';
import { useServerStore } from './server/store';
import { DropTarget } from './shell/DropTarget';
import { NotConnected } from './shell/NotConnected';
import { Sidebar, type ViewName } from './shell/Sidebar';

export function App(): ReactNode {
  const [view, setView] = useState<ViewName>('applications');
  const state = useServerStore((store) => store.state);
  const problem = useServerStore((store) => store.connectionProblem);
  if (!state || problem) return <NotConnected problem={problem} onRetry={() => void connect()} />;

  const deploy = (items: readonly Deployable[]): void => {
    setView('applications');
    deployAll(items);
  };
  return (
    <div className={styles.layout}>
      <Sidebar state={state} view={view} onSelect={setView} />
      <main className={styles.main}>
        <Notices server={state.server} />
        {view === 'applications' && <ApplicationsView state={state} />}
        {view === 'repository' && <RepositoryView state={state} onDeploy={(path) => deploy([path])} />}
        {view === 'log' && <LogView />}
      </main>
      <DropTarget onDrop={deploy} />
    </div>
  );
}
