import { readdirSync } from 'node:fs';
import path from 'node:path';
import { until } from './measuring';

/** A JVM's classes are archived once it has run for twenty seconds, as it has by the time of most restarts. */
export const untilClassesArchived = (home: string): Promise<void> =>
  until('an archive of classes', async () =>
    readdirSync(path.join(home, 'work/jvm-cache'), { recursive: true, encoding: 'utf8' }).some((name) =>
      name.endsWith('.jsa'),
    ),
  );
