import { OsgiSyntaxError } from './syntax-error';
import { Version, type VersionReader } from './version';

interface Bound {
  readonly version: Version;
  readonly isIncluded: boolean;
}

const INTERVAL = /^([[(])([^,]+),([^,]+)([\])])$/;

export class VersionRange {
  static readonly ANY = new VersionRange({ version: Version.ZERO, isIncluded: true });

  private constructor(
    private readonly floor: Bound,
    private readonly ceiling?: Bound,
  ) {}

  static exactly(version: Version): VersionRange {
    return new VersionRange({ version, isIncluded: true }, { version, isIncluded: true });
  }

  /** A bare version means that one or any later. */
  static parse(written: string, readVersion: VersionReader): VersionRange {
    const text = written.trim();
    if (text === '') return VersionRange.ANY;
    if (!/^[[(]|[\])]$|,/.test(text))
      return new VersionRange({ version: readVersion(text), isIncluded: true });
    const [, opening, floor, ceiling, closing] = INTERVAL.exec(text) ?? [];
    if (floor === undefined || ceiling === undefined)
      throw new OsgiSyntaxError(
        `'${text}' is not a range such as [1.2,2), with both ends and both brackets.`,
      );
    return new VersionRange(
      { version: readVersion(floor), isIncluded: opening === '[' },
      { version: readVersion(ceiling), isIncluded: closing === ']' },
    );
  }

  get isAny(): boolean {
    return !this.ceiling && this.includes(Version.ZERO);
  }

  get isEmpty(): boolean {
    const { floor, ceiling } = this;
    if (!ceiling) return false;
    const order = floor.version.compare(ceiling.version);
    return order > 0 || (order === 0 && !(floor.isIncluded && ceiling.isIncluded));
  }

  includes(version: Version): boolean {
    const { floor, ceiling } = this;
    const isWithin = (bound: Bound, order: number): boolean => order > 0 || (order === 0 && bound.isIncluded);
    return (
      isWithin(floor, version.compare(floor.version)) &&
      (!ceiling || isWithin(ceiling, ceiling.version.compare(version)))
    );
  }

  intersect(other: VersionRange): VersionRange {
    const ceiling = this.ceiling && other.ceiling && tighter(this.ceiling, other.ceiling, -1);
    return new VersionRange(tighter(this.floor, other.floor, 1), ceiling ?? this.ceiling ?? other.ceiling);
  }

  /** The range as a manifest writes it. */
  toString(): string {
    const { floor, ceiling } = this;
    if (!ceiling) return floor.version.toString();
    const ends = `${floor.version.toString()},${ceiling.version.toString()}`;
    return `${floor.isIncluded ? '[' : '('}${ends}${ceiling.isIncluded ? ']' : ')'}`;
  }

  /** The range for a sentence, where a bare version would be read as exactly that one. */
  describe(): string {
    const { floor, ceiling } = this;
    if (!ceiling) return `${floor.version.toString()} or later`;
    return !this.isEmpty && floor.version.compare(ceiling.version) === 0
      ? floor.version.toString()
      : this.toString();
  }
}

/** `inward` is 1 for floors and -1 for ceilings. */
function tighter(one: Bound, other: Bound, inward: 1 | -1): Bound {
  const order = one.version.compare(other.version) * inward;
  if (order === 0) return one.isIncluded ? other : one;
  return order > 0 ? one : other;
}
