import { stat } from 'node:fs/promises';
import { Failure, failure, reasonOf } from '../../api/failure';
import { message, type Message } from '../../api/message';
import { isDiskError, readHead } from '../../support/files';
import type { ReadContext } from '../limits';
import { TreeWriter } from './tree-writer';
import { unpackZip, Zip } from './zip';

const ARCHIVE_NAME = /\.(war|jar|par|zip|tar|tgz|tar\.gz)$/i;
const TAR_MARK = { offset: 257, text: 'ustar' };

/** Unpacks by content, whatever the file is called, and checks every checksum on the way. Returns any warnings. */
export async function unpackArchive(
  archive: string,
  destination: string,
  context: ReadContext,
): Promise<Message[]> {
  const { location, signal } = context;
  const signature = await readHead(archive, TAR_MARK.offset + TAR_MARK.text.length);
  const isGzip = signature.startsWith('\x1f\x8b');
  // A stored zip's first entry may be a tar, whose mark can fall on that very place.
  const isTarball =
    isGzip || (signature.startsWith(TAR_MARK.text, TAR_MARK.offset) && !signature.startsWith('PK\x03\x04'));
  const isZip = signature.startsWith('PK');
  if (!isTarball && !isZip && !ARCHIVE_NAME.test(location)) {
    throw failure('SPDE3000E', { location }, { reason: 'It is not a folder, a zip or a tarball.' });
  }
  try {
    // A zip may start with anything, such as a launch script: its directory is at the end.
    const [name, ...others] = await TreeWriter.fill(destination, context, async (tree) => {
      if (!isTarball) return unpackZip(archive, tree, context);
      await (await import('./tarball')).unpackTarball(archive, tree, isGzip);
      return [];
    });
    const reason = others.length > 0 ? `So are ${others.length} more.` : undefined;
    return name === undefined ? [] : [message('SPDE3190W', { location, name }, { reason })];
  } catch (error) {
    signal.throwIfAborted();
    if (error instanceof Failure) throw error;
    if (isDiskError(error)) {
      throw failure('SPDE0047E', { location }, { reason: reasonOf(error) });
    }
    const notAnArchive = signature === '' ? 'The file is empty.' : 'It is not a zip or a tarball.';
    throw failure('SPDE0046E', { location }, { reason: isTarball || isZip ? reasonOf(error) : notAnArchive });
  }
}

/** Checks every checksum of a zip that is to run as it is. */
export async function verifyZip(archive: string, context: ReadContext): Promise<void> {
  try {
    await Zip.withFile(archive, (await stat(archive)).size, context, (zip) => zip.verify(context));
  } catch (error) {
    context.signal.throwIfAborted();
    if (error instanceof Failure) throw error;
    throw failure('SPDE0046E', { location: context.location }, { reason: reasonOf(error) });
  }
}
