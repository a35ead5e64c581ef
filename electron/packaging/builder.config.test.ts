import { existsSync } from 'node:fs';
import path from 'node:path';
import { validateConfiguration } from 'app-builder-lib/out/util/config/config';
import { expect, test } from 'vitest';
import { projectRoot } from '../../e2e/support/files';
import builderConfig from './builder.config';

test('electron-builder accepts its configuration, and the icons that it names exist', async () => {
  await validateConfiguration(builderConfig, { isEnabled: false } as never);
  const { linux, win, mac } = builderConfig;
  expect([linux, win, mac].map((each) => existsSync(path.join(projectRoot, each!.icon!)))).toEqual([
    true,
    true,
    true,
  ]);
});
