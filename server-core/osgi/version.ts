/** Drops trailing zeros, as dm Server's log does: `2.1.0` is `2.1`, and `0.0.0` is `0`. */
export function shortVersion(version: string): string {
  return /^\d+(\.\d+){0,2}$/.test(version) ? version.replace(/(\.0+)+$/, '') : version;
}
