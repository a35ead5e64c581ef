import { refuseUpgrade, sendStatus } from './pages';
import type { WebHandler } from './web-handler';

/** Holds the path of an application that can't answer. */
export function unavailable(explanation: string): WebHandler {
  return {
    handle: (_request, response) => sendStatus(response, 503, explanation),
    upgrade: (_request, socket) => refuseUpgrade(socket, 503),
  };
}
