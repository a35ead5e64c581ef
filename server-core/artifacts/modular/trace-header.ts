import { TRACE_PATTERN, traceLevels, type TraceLevel } from '../../api/log';
import type { Manifest } from '../../osgi/manifest';

const HEADER = 'Application-TraceLevels';

/** A clause that makes no sense is left out with a warning, since it is no reason to refuse an application. */
export function readTraceHeader(manifest: Manifest): { levels: [string, TraceLevel][]; warnings: string[] } {
  const levels: [string, TraceLevel][] = [];
  const warnings: string[] = [];
  for (const clause of (manifest.get(HEADER) ?? '').split(',').filter((each) => each.trim())) {
    const [pattern = '', written, ...rest] = clause.split('=').map((part) => part.trim());
    const level = traceLevels.find((each) => each === written?.toLowerCase());
    if (level && rest.length === 0 && TRACE_PATTERN.test(pattern)) levels.push([pattern, level]);
    else
      warnings.push(
        `'${clause.trim()}' in ${HEADER} is ignored. Write a pattern, '=' and one of ${traceLevels.join(', ')}.`,
      );
  }
  return { levels, warnings };
}
