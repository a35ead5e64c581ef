/** JMX gives most numbers no unit, so it is told from the names that the JDK, Tomcat and common libraries use. */
import { formatSize } from '../../server-core/api/sizes';
import { formatDuration, formatNumber } from '../components/numbers';

const dates = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'medium' });
/** As milliseconds since 1970 these are the years 2001 and 2286. No duration is that long. */
const [EARLIEST_DATE, LATEST_DATE] = [1e12, 1e13];

/** The first pattern that matches the path of a value, joined with dots, decides. */
const UNITS: readonly (readonly [RegExp, (value: number) => string])[] = [
  [/CpuLoad$/, (value) => `${formatNumber(value * 100)}%`],
  [/(Nanos|Cpu[Tt]ime|ThreadUserTime)$/, (value) => formatDuration(value / 1e6)],
  [/Seconds$|(^|\.)session(Max|Average)AliveTime$/, (value) => formatDuration(value * 1000)],
  [
    /([a-z]Ms|Millis|Milliseconds|(^|\.)([Uu]ptime|duration|(Collection|TotalCompilation|[a-z]*[pP]rocessing|max|min|blocked|waited|load|classLoad|start|end)Time))$/,
    formatDuration,
  ],
  [
    /[uU]sage[^.]*(\..+)?\.(init|used|committed|max)$|(Bytes|MemorySize|SpaceSize|MemoryUsed|TotalCapacity|UsageThreshold)$|(^|\.)[bB]ytes(Sent|Received)$/,
    formatSize,
  ],
];

/** Such as `48 MB` or `2 h 5 min`. A number with no known unit stays as it is, as does -1 for "not known". */
export function formatValue(path: readonly string[], value: number): string {
  const name = path.join('.');
  if (value >= EARLIEST_DATE && value < LATEST_DATE && /(?<!Cpu|User)(Time|[tT]ime[sS]tamp|Date)$/.test(name))
    return dates.format(value);
  const [, format] = UNITS.find(([pattern]) => pattern.test(name)) ?? [];
  return format && value >= 0
    ? format(value)
    : String(Number(value.toPrecision(Number.isInteger(value) ? 17 : 6)));
}
