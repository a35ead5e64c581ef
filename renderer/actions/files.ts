import { backend } from '../backend';
import type { Deployable } from '../backend/backend';
import { fileNameOf } from '../components/file-name';
import { withFailureNotice } from '../data/notices';

/** A path at which the server can read the file, or nothing after a notice that says why not. */
export async function pathToOpen(file: Deployable | undefined): Promise<string | undefined> {
  return file && (await withFailureNotice(`${fileNameOf(file)} was not opened`, backend.pathOf(file)))?.value;
}
