import { hasFailed, type RequestInfo } from '../../server-core/api/requests';

export interface RequestSummary {
  readonly failedPercent: number;
  readonly medianMs: number;
  /** 95 of 100 requests took no longer. */
  readonly slowMs: number;
}

export function summaryOf(requests: readonly RequestInfo[]): RequestSummary {
  const times = requests.map(({ milliseconds }) => milliseconds).sort((one, other) => one - other);
  const percentile = (percent: number): number => times[Math.ceil((percent * times.length) / 100) - 1] ?? 0;
  return {
    failedPercent: (100 * requests.filter(hasFailed).length) / Math.max(1, requests.length),
    medianMs: percentile(50),
    slowMs: percentile(95),
  };
}
