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
