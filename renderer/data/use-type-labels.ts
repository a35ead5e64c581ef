import { useServerStore } from './server-store';

/** An npm package is only ever in the repository, so no kind of artifact on the server gives it a label. */
const repositoryLabels: Partial<Record<string, string>> = { npm: 'npm package' };

/** Returns a function that names a type of artifact, such as `Node app` for `node`. */
export function useTypeLabels(): (type: string) => string {
  const labels = useServerStore(({ state }) => state?.server.typeLabels);
  return (type) => labels?.[type] ?? repositoryLabels[type] ?? type;
}
