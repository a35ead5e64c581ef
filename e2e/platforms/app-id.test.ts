import { expect, test, vi } from 'vitest';
import { declareAppId } from '../../electron/app-id';
import installer from '../../electron/packaging/builder.config';
import { platformOf } from '../../server-core/support/platform';
import { actAs } from '../support/platform';

test.for([
  ['win32', [[installer.appId]]],
  ['darwin', []],
] as const)("the app states its installer's id only on Windows: %s", ([system, calls]) => {
  actAs(platformOf(system));
  const setAppUserModelId = vi.fn();
  declareAppId({ setAppUserModelId });
  expect(setAppUserModelId.mock.calls).toEqual(calls);
});
