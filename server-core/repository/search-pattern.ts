import path from 'node:path';

export const ANY_FOLDERS = '**';

/** A name, a name with wildcards, or any number of folders. */
export type Segment = string | RegExp;

export interface SearchPattern {
  /** The part with no wildcard. */
  readonly root: string;
  readonly segments: readonly Segment[];
}

export class UnsetProperty extends Error {}

/** `{word}` is a labelled `*`. A pattern with no wildcard names one file, or a folder of artifacts. */
export function parseSearchPattern(
  written: string,
  base: string,
  propertyOf: (name: string) => string | undefined,
): SearchPattern {
  const filled = written.replace(/\$\{([^{}]*)\}/g, (placeholder, inside: string) => {
    const [name = '', fallback] = inside.split(/::(.*)/s);
    const value = propertyOf(name) ?? fallback;
    // dm Server leaves an unset property empty, but then `${dir}/**` would search the whole disk.
    if (value === undefined) throw new UnsetProperty(`Its pattern uses ${placeholder}, which is not set.`);
    return value;
  });
  const parts = filled.replace(/\{[^{}/\\]*\}/g, '*').split(/[\\/]/);
  const firstWild = parts.findIndex((part) => /[*?]/.test(part));
  const fixed = firstWild < 0 ? parts : parts.slice(0, firstWild);
  const segments = parts.slice(fixed.length).filter(Boolean).map(segmentOf);
  return {
    root: path.resolve(base, fixed.map((part) => `${part}/`).join('')),
    segments: segments.at(-1) === ANY_FOLDERS ? [...segments, segmentOf('*')] : segments,
  };
}

/** Wildcards ignore case, so that `*.jar` finds `LIB.JAR` on every system. */
function segmentOf(part: string): Segment {
  if (part === ANY_FOLDERS || !/[*?]/.test(part)) return part;
  const source = part
    .replace(/[.+^${}()|[\]]/g, '\\$&')
    .replace(/\*+/g, '.*')
    .replaceAll('?', '.');
  return new RegExp(`^${source}$`, 'is');
}
