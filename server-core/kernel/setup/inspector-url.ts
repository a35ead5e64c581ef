import inspector from 'node:inspector';
import type { Settings } from '../../config/settings';

/** The address of the core's inspector, if the server was started with `-debug`. */
export function inspectorUrlOf({ isDebugging }: Pick<Settings, 'isDebugging'>): string | undefined {
  return isDebugging ? inspector.url() : undefined;
}
