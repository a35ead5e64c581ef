import { lazy, Suspense, type ReactNode } from 'react';
import type { ViewName } from '../server-core/api/commands';
import type { ServerState } from '../server-core/api/server-state';
import styles from './App.module.css';
import { deployOrCheck, useChecking } from './actions/applications';
import { openDump } from './actions/dumps';
import { LOG_NAME, openLog } from './actions/logs';
import { addToRepository } from './actions/repository';
import { ApplicationsView } from './applications/ApplicationsView';
import { CodesView } from './codes/CodesView';
import { Dialog } from './components/Dialog';
import { Waiting } from './components/Loaded';
import { confirm, useConfirmation } from './data/confirm';
import { useNavigation } from './data/navigation';
import { useServerStore } from './data/server-store';
import { LogsView } from './logs/LogsView';
import { MBeansView } from './mbeans/MBeansView';
import { RepositoryView } from './repository/RepositoryView';
import { ServerView } from './server/ServerView';
import { ActionNotices } from './shell/ActionNotices';
import { DropTarget, type DropTargetProps } from './shell/DropTarget';
import { ErrorBoundary } from './shell/ErrorBoundary';
import { NotConnected } from './shell/NotConnected';
import { Palette } from './shell/Palette';
import { ServerNotices } from './shell/ServerNotices';
import { Sidebar } from './shell/Sidebar';
import { WholeText } from './shell/WholeText';
import { usePalette } from './shell/commands';

// The graph and the checks of a dump bring big libraries, which the first window should not wait for.
const WiringView = lazy(async () => ({ default: (await import('./wiring/WiringView')).WiringView }));
const DumpsView = lazy(async () => ({ default: (await import('./dumps/DumpsView')).DumpsView }));

const viewsByName: Record<ViewName, (props: { readonly state: ServerState }) => ReactNode> = {
  applications: ApplicationsView,
  repository: RepositoryView,
  wiring: WiringView,
  logs: LogsView,
  codes: CodesView,
  mbeans: MBeansView,
  dumps: DumpsView,
  server: ServerView,
};

/** In any other view, a drop deploys. */
const dropsByView: Partial<Record<ViewName, DropTargetProps>> = {
  repository: { prompt: 'Drop to add to the repository', onDrop: (files) => void addToRepository(files) },
  dumps: { prompt: 'Drop a dump to open it', onDrop: ([file]) => void openDump(file) },
  logs: {
    prompt: 'Drop to deploy, or to open a log file',
    onDrop: (files) => (LOG_NAME.test(files[0]?.name ?? '') ? void openLog(files[0]) : deployOrCheck(files)),
  },
};

export function App(): ReactNode {
  const view = useNavigation((navigation) => navigation.view);
  const state = useServerStore((store) => store.state);
  const problem = useServerStore((store) => store.connectionProblem);
  const isChecking = useChecking((checking) => checking.isOn);
  const { isOpen: isPaletteOpen } = usePalette();
  const { confirmation } = useConfirmation();
  const View = viewsByName[view];
  return (
    <>
      {!state || problem ? (
        <NotConnected problem={problem} />
      ) : (
        <div className={styles.layout}>
          <Sidebar state={state} view={view} />
          <main className={styles.main}>
            <ServerNotices server={state.server} />
            <ErrorBoundary key={view}>
              <Suspense fallback={<Waiting activity="Loading" />}>
                <View state={state} />
              </Suspense>
            </ErrorBoundary>
          </main>
          <DropTarget
            {...(dropsByView[view] ?? {
              prompt: isChecking ? 'Drop to check' : 'Drop to deploy',
              onDrop: deployOrCheck,
            })}
          />
          {isPaletteOpen && <Palette applications={state.applications} />}
        </div>
      )}
      <ActionNotices />
      <WholeText />
      {confirmation && (
        <Dialog
          {...confirmation}
          action={{ label: confirmation.label, isDanger: true, perform: () => void confirmation.perform() }}
          onClose={() => confirm(undefined)}
        />
      )}
    </>
  );
}
