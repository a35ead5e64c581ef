/** Node runs this in its loader thread. */
import type { InitializeHook, ResolveHook } from 'node:module';
import { ImportPolicy } from './import-policy';
import { LoadGuard } from './load-guard';

let policy: ImportPolicy;

export const initialize: InitializeHook<string> = (root) => {
  policy = new ImportPolicy(root);
};

export const resolve: ResolveHook = async (request, context, next) => {
  const guard = new LoadGuard(policy, request, context.parentURL, 'ERR_MODULE_NOT_FOUND');
  const resolved = await Promise.resolve(next(request, context)).catch((error: unknown) =>
    guard.failed(error),
  );
  guard.found(resolved.url);
  return resolved;
};
