import { reasonOf } from '../../api/failure';
import type { OwnAccessLog } from '../web-handler';
import { parsePattern } from './pattern';

/**
 * Web-AccessLog is `true`, `false` or a pattern. If the pattern is invalid, the log uses the server's pattern
 * and `fault` says why.
 */
export function readAccessLogHeader(
  value: string | undefined,
): (OwnAccessLog & { fault?: string }) | undefined {
  if (value === undefined || /^(false|off|no)$/i.test(value)) return undefined;
  try {
    return /%|^(common|combined)$/.test(value) ? { pattern: parsePattern(value) } : {};
  } catch (error) {
    return { fault: reasonOf(error) };
  }
}
