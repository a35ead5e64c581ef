/** The limit on the requests that are kept for each application. */
export const KEPT_REQUESTS = 500;

/** nginx's status for a client that left before there was an answer. */
export const CLIENT_LEFT = 499;

/** A request that has ended. Bodies, headers and the values of parameters are never kept. */
export interface RequestInfo {
  /** Rises as requests end. */
  readonly id: number;
  /** When the request arrived, as the logs write a time. */
  readonly timestamp: string;
  readonly method: string;
  /** With `…` for the value of each parameter. */
  readonly path: string;
  readonly status: number;
  readonly milliseconds: number;
  /** The number of the revision that the request went to. */
  readonly revision: number;
}

export function hasFailed({ status }: RequestInfo): boolean {
  return status >= 500;
}
