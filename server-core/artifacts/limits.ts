import { failure, type Failure } from '../api/failure';

export interface Limits {
  readonly archiveBytes: number;
  readonly unpackedBytes: number;
  readonly entries: number;
  readonly descriptorBytes: number;
  readonly archiveDepth: number;
}

export interface Written {
  entries: number;
  bytes: number;
}

/** The facts that every step needs about the artifact that it is working on. */
export interface ReadContext {
  /** How messages name the artifact. */
  readonly location: string;
  readonly limits: Limits;
  readonly signal: AbortSignal;
  /** The artifact came as an archive, which counts towards `archiveDepth` although it is a folder now. */
  readonly wasUnpacked?: boolean;
  /** Set where the parts of one artifact are unpacked apart, and count towards its limits together. */
  readonly written?: Written;
}

const units = {
  archiveBytes: 'bytes an archive',
  unpackedBytes: 'bytes unpacked',
  entries: 'entries',
  archiveDepth: 'levels of archive',
};

export function overLimit({ location, limits }: ReadContext, setting: keyof typeof units): Failure {
  return failure('SPDE3002E', { location, setting, limit: `${limits[setting]} ${units[setting]}` });
}
