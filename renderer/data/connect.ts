import { backend } from '../backend';
import { receiveEntries } from './log-entries';
import { receivePrintedLines } from './logs/printed-lines';
import { receiveState, setConnectionProblem } from './server-store';

backend.onUpdate((update) => {
  receiveState(update);
  receiveEntries(update);
  receivePrintedLines(update);
});

export function connect(): Promise<void> {
  return backend.connect(setConnectionProblem);
}
