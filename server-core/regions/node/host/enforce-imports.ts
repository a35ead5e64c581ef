import Module from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { ImportPolicy } from './import-policy';
import { LoadGuard } from './load-guard';

type ResolveFilename = (
  request: string,
  parent: { filename?: string | null } | null | undefined,
  ...rest: unknown[]
) => string;
type NextResolve = (request: string, context: object) => { url: string };

interface Loader {
  _resolveFilename: ResolveFilename;
  /** From Node 22.15. Unlike `register`, it needs no thread, and sees a required ES module's imports. */
  registerHooks?(hooks: {
    resolve(request: string, context: { parentURL?: string }, next: NextResolve): object;
  }): void;
  /** From Node 18.19. */
  register?(hooks: URL, options: { data: string }): void;
}

export function enforceImports(root: string): void {
  const policy = new ImportPolicy(root);
  const loader = Module as unknown as Loader;
  const resolveFilename = loader._resolveFilename.bind(Module);
  loader._resolveFilename = (request, parent, ...rest) => {
    const guard = new LoadGuard(policy, request, parent?.filename ?? undefined, 'MODULE_NOT_FOUND');
    return guarded(guard, () => resolveFilename(request, parent, ...rest), String);
  };
  if (!loader.registerHooks)
    return loader.register?.(pathToFileURL(path.join(__dirname, 'import-hooks.cjs')), { data: root });
  loader.registerHooks({
    resolve(request, context, next) {
      const guard = new LoadGuard(policy, request, context.parentURL, 'ERR_MODULE_NOT_FOUND');
      return guarded(
        guard,
        () => next(request, context),
        ({ url }) => url,
      );
    },
  });
}

function guarded<Resolved>(
  guard: LoadGuard,
  resolve: () => Resolved,
  locationOf: (resolved: Resolved) => string,
): Resolved {
  let resolved: Resolved;
  try {
    resolved = resolve();
  } catch (error) {
    return guard.failed(error);
  }
  guard.found(locationOf(resolved));
  return resolved;
}
