import { refuseUpgrade, sendStatus } from './pages';
import type { WebHandler } from './web-handler';

/** A handler that answers 503 at the path of an application that is not running. */
export function unavailable(explanation: string): WebHandler {
  return {
    handle: (_request, response) => sendStatus(response, 503, explanation),
    upgrade: (_request, socket) => refuseUpgrade(socket, 503),
  };
}
