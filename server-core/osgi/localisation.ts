/** The files that translate `%key` in a manifest, the most general first. */
export function localisationFiles(base: string | undefined, locale: string): string[] {
  const parts = locale.split(/[-_]/);
  const suffixes = ['', ...parts.map((_part, index) => `_${parts.slice(0, index + 1).join('_')}`)];
  return suffixes.map(
    (suffix) => `${(base ?? 'OSGI-INF/l10n/bundle').replace(/^\//, '')}${suffix}.properties`,
  );
}

/** A key with no translation stands for itself, as the specification says. */
export function localise(value: string, translations: ReadonlyMap<string, string>): string {
  return value.startsWith('%') ? (translations.get(value.slice(1)) ?? value.slice(1)) : value;
}
