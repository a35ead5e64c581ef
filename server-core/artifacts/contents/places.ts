import { Failure, failure, reasonOf } from '../../api/failure';
import { isDiskError, isMissing } from '../../support/files';
import type { ReadContext } from '../limits';
import { DamagedArchive } from '../unpack/damaged-archive';
import { TreeWriter } from '../unpack/tree-writer';
import type { Child, Contents, Place } from './contents';
import { withPath } from './folder-contents';

export function withPlace<Result>(
  { path, inner }: Place,
  context: ReadContext,
  use: (contents: Contents) => Promise<Result>,
): Promise<Result> {
  const descend = (contents: Contents, [next, ...rest]: readonly Child[]): Promise<Result> =>
    next ? contents.enter(next, (each) => descend(each, rest)) : use(contents);
  return withPath(path, context, (top) => descend(top, inner));
}

export async function copyPlace(
  place: Place,
  destination: string,
  workDirectory: string,
  context: ReadContext,
): Promise<void> {
  const { location, signal } = context;
  try {
    await withPlace(place, context, (contents) =>
      TreeWriter.fill(destination, context, (tree) =>
        contents.copyTo(tree, { location, exclude: workDirectory }),
      ),
    );
  } catch (error) {
    signal.throwIfAborted();
    if (error instanceof Failure || isMissing(error)) throw asFailure(error, location);
    throw failure(isDiskError(error) ? 'SPDE0047E' : 'SPDE0046E', { location }, { reason: reasonOf(error) });
  }
}

/** Turns an error from reading contents into a coded Failure. Any other error is returned unchanged. */
export function asFailure(error: unknown, location: string): unknown {
  if (isMissing(error)) return failure('SPDE0045E', { location });
  const isUnreadable = error instanceof DamagedArchive || (error instanceof Error && 'syscall' in error);
  return isUnreadable ? failure('SPDE0046E', { location }, { reason: reasonOf(error) }) : error;
}
