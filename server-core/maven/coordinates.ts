export interface Coordinates {
  readonly groupId: string;
  readonly artifactId: string;
  readonly version: string;
  readonly extension: string;
  readonly classifier?: string;
}

/** A coordinate must be safe to use in a path, a URL and a POM. */
const PART = /^\w[\w+-]*(\.[\w+-]+)*$/;

/** `group:artifact:version[:type[:classifier]]`, as Maven's own commands take it. */
export function parseCoordinates(text: string): Coordinates | undefined {
  const parts = text.split(':');
  const [groupId, artifactId, version, type = 'jar', classifier, ...more] = parts;
  if (!groupId || !artifactId || !version || more.length > 0 || !parts.every((part) => PART.test(part)))
    return undefined;
  return { groupId, artifactId, version, extension: type === 'bundle' ? 'jar' : type, classifier };
}

/** The shortest text that `parseCoordinates` reads as these coordinates. */
export function textOf({ groupId, artifactId, version, extension, classifier }: Coordinates): string {
  const type = classifier ? [extension, classifier] : extension === 'jar' ? [] : [extension];
  return [groupId, artifactId, version, ...type].join(':');
}

export function fileNameOf({ artifactId, version, classifier, extension }: Coordinates): string {
  return `${artifactId}-${version}${classifier ? `-${classifier}` : ''}.${extension}`;
}

/** The artifact's path in any Maven repository, with forward slashes. */
export function repositoryPathOf(artifact: Coordinates): string {
  const { groupId, artifactId, version } = artifact;
  return [...groupId.split('.'), artifactId, version, fileNameOf(artifact)].join('/');
}

export function isSnapshot({ version }: Coordinates): boolean {
  return version.endsWith('-SNAPSHOT');
}
