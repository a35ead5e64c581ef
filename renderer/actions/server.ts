import { message } from '../../server-core/api/message';
import { backend } from '../backend';
import { confirm } from '../data/confirm';
import { connect } from '../data/connect';
import { withFailureNotice } from '../data/notices';
import { reveal } from '../data/reveal';
import { setConnectionProblem, useServerStore } from '../data/server-store';

export function startServer(): Promise<void> {
  return connect();
}

export function askToStop(): void {
  const { desktop } = backend;
  confirm({
    title: 'Stop the server?',
    explanation: `All applications stop, and come back when it is started. ${desktop ? '' : 'It cannot be started from a browser.'}`,
    label: 'Stop',
    async perform() {
      const title = 'The server was not stopped';
      if (!desktop) await withFailureNotice(title, backend.call('shutdown', {}));
      else if (await withFailureNotice(title, desktop('stopServer', {})))
        setConnectionProblem(message('SPCN3013I', {}));
    },
  });
}

export function askToRestart(clean: boolean): void {
  confirm({
    title: clean ? 'Restart clean?' : 'Restart the server?',
    explanation: clean
      ? "All deployments, with their revisions and settings, are forgotten, and the logs and dumps are deleted. The applications' data is kept. What is in pickup is deployed afresh."
      : 'All applications stop and come back, and the configuration is read again.',
    label: clean ? 'Restart clean' : 'Restart',
    perform: () => restart({ clean }),
  });
}

export async function chooseHome(): Promise<void> {
  const [home] = await backend.pick('folders', 'Use as the home', true);
  if (typeof home !== 'string') return;
  confirm({
    title: 'Use another home?',
    explanation: `The server stops, and starts in ${home}, adding there what a home needs. The present home stays as it is.`,
    label: 'Use it',
    perform: () => restart({ home }),
  });
}

export function revealHome(): void {
  const path = useServerStore.getState().state?.server.home;
  if (path) reveal(path);
}

async function restart(change: { clean?: boolean; home?: string }): Promise<void> {
  // With no state, the window says that the server is starting, and no view asks it anything.
  useServerStore.setState({ state: undefined, connectionProblem: undefined });
  if (backend.desktop)
    await withFailureNotice('The server was not restarted', backend.desktop('prepareRestart', change));
  await connect();
}
