import { test } from 'vitest';
import { redeployWhileWriting } from './support/handovers';

test(
  'an app that writes at each POST loses no request and no write in 20 redeploys, a rollback and a restart',
  { timeout: 180_000 },
  () => redeployWhileWriting(20),
);
