import { backend } from '../backend';
import { withFailureNotice } from './notices';

/** Shows a file in the file manager. A browser has none. */
export function reveal(path: string): void {
  if (backend.desktop)
    void withFailureNotice('The file manager was not opened', backend.desktop('reveal', { path }));
}
