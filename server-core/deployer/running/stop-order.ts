import type { RevisionGraph } from '../revision-graph';
import type { Application } from './application';

/** Stops all applications at once, except that each waits for those that are wired to it. */
export async function stopDependantsFirst(
  applications: readonly Application[],
  graph: RevisionGraph,
  stop: (application: Application) => Promise<void>,
): Promise<void> {
  const providers = new Map(applications.map((each) => [each, graph.providersOf(each.record.revision)]));
  const stops = new Map<Application, Promise<void>>();
  const stopOnce = (application: Application): Promise<void> => {
    const isDependant = (other: Application): boolean =>
      providers.get(other)?.includes(application.record.revision) ?? false;
    const stopping =
      stops.get(application) ??
      Promise.allSettled(applications.filter(isDependant).map(stopOnce)).then(() => stop(application));
    stops.set(application, stopping);
    return stopping;
  };
  await Promise.all(applications.map(stopOnce));
}
