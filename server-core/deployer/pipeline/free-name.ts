import { isSameSource, type Source } from '../../api/application';
import type { Artifact } from '../../kinds/kind';
import type { Candidate } from '../conflicts';

/** Gives an artifact one of its other names if its own is taken. A source keeps the name that it has been deployed under. */
export function withFreeName(
  artifact: Artifact,
  source: Source,
  deployed: readonly Candidate[],
  replace = false,
): Artifact {
  const names = [artifact, ...(artifact.otherNames ?? [])];
  const current = deployed.find((other) => isSameSource(other.source, source));
  const isFree = ({ name, contextPath }: (typeof names)[number]): boolean =>
    !deployed.some(
      (other) => other !== current && (other.name === name || other.contextPath === contextPath),
    );
  const chosen =
    names.find(({ name }) => name === current?.name) ?? (replace ? artifact : names.find(isFree));
  return { ...artifact, ...chosen };
}
