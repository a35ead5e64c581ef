import type { RequestListener } from 'node:http';

/** Loads a listener at its first request. Loading Express would take a tenth of the server's start. */
export function onFirstRequest(
  load: () => Promise<RequestListener>,
  onError: (error: unknown) => void,
): RequestListener {
  let loading: Promise<RequestListener> | undefined;
  return (request, response) => {
    (loading ??= load())
      .then((listener) => listener(request, response))
      .catch((error: unknown) => {
        loading = undefined;
        onError(error);
        response.destroy();
      });
  };
}
