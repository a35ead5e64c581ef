const UNITS = ['KB', 'MB', 'GB', 'TB'] as const;

/** Such as `12 bytes` or `1.5 MB`. A kilobyte is 1024 bytes, as in a memory limit. */
export function formatSize(bytes: number): string {
  let text = bytes === 1 ? '1 byte' : `${bytes} bytes`;
  let amount = bytes;
  for (const unit of UNITS) {
    if (Math.round(amount) < 1024) break;
    amount /= 1024;
    text = `${Number(amount.toFixed(amount < 10 ? 1 : 0))} ${unit}`;
  }
  return text;
}
