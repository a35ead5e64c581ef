import { onTestFinished } from 'vitest';
import { platform, platformOf, type Platform } from '../../server-core/support/platform';

/** Makes the code in this process take another system's branches until the test ends. */
export function actAs(traits: Partial<Platform>) {
  Object.assign(platform, traits);
  onTestFinished(() => void Object.assign(platform, platformOf(process.platform)));
}
