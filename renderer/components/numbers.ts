const brief = new Intl.NumberFormat(undefined, { maximumFractionDigits: 1 });

export function formatNumber(value: number): string {
  return brief.format(value);
}

export function formatMegabytes(bytes: number): string {
  return `${formatNumber(Math.ceil(bytes / 2 ** 20))} MB`;
}

export function counted(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;
}

const DURATIONS = [
  [86_400_000, 'd'],
  [3_600_000, 'h'],
  [60_000, 'min'],
  [1000, 's'],
] as const;

/** Such as `12 ms`, `1.5 s` or `2 h 5 min`. */
export function formatDuration(milliseconds: number): string {
  if (milliseconds < 1000) return `${formatNumber(milliseconds)} ms`;
  if (milliseconds < 60_000) return `${formatNumber(milliseconds / 1000)} s`;
  const largest = DURATIONS.findIndex(([size]) => milliseconds >= size);
  const [[size, unit], [lesserSize, lesserUnit]] = [
    DURATIONS[largest] ?? DURATIONS[0],
    DURATIONS[largest + 1] ?? DURATIONS[3],
  ];
  const rest = Math.floor((milliseconds % size) / lesserSize);
  return `${formatNumber(Math.floor(milliseconds / size))} ${unit}${rest > 0 ? ` ${rest} ${lesserUnit}` : ''}`;
}
