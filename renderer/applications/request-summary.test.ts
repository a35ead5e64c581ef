import { expect, test } from 'vitest';
import type { RequestInfo } from '../../server-core/api/requests';
import { summaryOf } from './request-summary';

test("only the server's errors count as failures, and times are ranked as numbers", () => {
  const requests = Array.from({ length: 20 }, (_, index) => ({
    status: [500, 404, 499][index] ?? 200,
    milliseconds: 20 - index,
  })) as RequestInfo[];
  expect(summaryOf(requests)).toEqual({ failedPercent: 5, medianMs: 10, slowMs: 19 });
});
