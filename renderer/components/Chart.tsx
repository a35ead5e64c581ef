import type { ReactNode } from 'react';
import styles from './Chart.module.css';
import { Name } from './Name';

const [WIDTH, HEIGHT] = [300, 60];
const MIN_SLOTS = 30;

interface ChartProps {
  readonly title: string;
  /** Evenly spaced, the oldest first. A gap is `undefined`. */
  readonly values: readonly (number | undefined)[];
  readonly format: (value: number) => string;
  /** The scale reaches at least this high, so that noise looks like none. */
  readonly minScale?: number;
}

export function Chart({ title, values, format, minScale = 1 }: ChartProps): ReactNode {
  const known = values.filter((value) => value !== undefined);
  const [latest, peak] = [values.at(-1), Math.max(...known)];
  const [bottom, top] = [Math.min(0, ...known), Math.max(minScale, peak * 1.1)];
  const slots = Math.max(MIN_SLOTS, values.length) - 1;
  const xOf = (index: number): number => WIDTH * (1 - (values.length - 1 - index) / slots);
  const yOf = (value: number): number => HEIGHT - 1 - ((HEIGHT - 2) * (value - bottom)) / (top - bottom);
  const runs: [x: number, y: number][][] = [[]];
  for (const [index, value] of values.entries()) {
    if (value === undefined) runs.push([]);
    else runs.at(-1)?.push([xOf(index), yOf(value)]);
  }
  return (
    <figure className={styles.chart} aria-label={title}>
      <figcaption>
        <Name text={title} />
        <strong>{latest === undefined ? '–' : format(latest)}</strong>
      </figcaption>
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} preserveAspectRatio="none" aria-hidden>
        {runs.map((points, run) => (
          <g key={run}>
            <polygon
              points={[[points[0]?.[0] ?? 0, HEIGHT], ...points, [points.at(-1)?.[0] ?? 0, HEIGHT]].join(' ')}
            />
            {/* The first point is doubled, so that a lone reading shows as a dot. */}
            <polyline points={[...points.slice(0, 1), ...points].join(' ')} />
          </g>
        ))}
      </svg>
      <span>{known.length > 0 ? `Peak ${format(peak)}` : 'No readings yet'}</span>
    </figure>
  );
}
