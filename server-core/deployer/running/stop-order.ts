import type { ModuleSystem } from '../../modules/module-system';
import type { Application } from './application';

/** All at once, except that each waits for those that are wired to it. */
export async function stopDependantsFirst(
  applications: readonly Application[],
  modules: ModuleSystem,
  stop: (application: Application) => Promise<void>,
): Promise<void> {
  const providers = new Map(applications.map((each) => [each, modules.providersOf(each.record.revision)]));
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
