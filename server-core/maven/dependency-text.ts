/** Reads a dependency as people write or paste it: coordinates, a POM's element, or a line of a Gradle build. */
import { childrenOf, childTextOf, parseXml } from '../support/xml';
import { parseCoordinates, type Coordinates } from './coordinates';

/** Maven's own word for the latest release, which stands in for a version that is left out. */
export const LATEST_RELEASE = 'RELEASE';

const LONGEST_TEXT = 4096;
/** Gradle's `group:artifact[:version[:classifier]][@type]`, in any kind of quotes. */
const GRADLE_STRING = /["'“‘]([\w.-]+:[\w.-]+(?::[^"'”’\s]+)?)["'”’]/g;
/** An argument of Gradle's map notation, or a key of its version catalogue. */
const GRADLE_ARGUMENT = /\b(group|name|version|classifier|ext)\s*[:=]\s*["'“‘]([^"'”’]*)["'”’]/g;

type Fields = Partial<Record<'group' | 'name' | 'version' | 'ext' | 'classifier', string>>;

/** `undefined` for text that is not a Maven or Gradle dependency. Throws for a dependency that can't be used. */
export function parseDependency(written: string): Coordinates | undefined {
  if (written.length > LONGEST_TEXT) return undefined;
  const text = written.trim().replace(/^mvn:(?=.*:.*:)/, '');
  const fields = fromPom(text) ?? fromGradle(text);
  if (!fields) return parseCoordinates(text) ?? parseCoordinates(`${text}:${LATEST_RELEASE}`);
  const { group, name, version = LATEST_RELEASE, ext = 'jar', classifier } = fields;
  if (!group || !name) throw new Error('The dependency must name a group and an artifact.');
  const parts = [group, name, version, ext, ...(classifier ? [classifier] : [])];
  const variable = parts.find((part) => part.includes('$'));
  if (variable) throw variableOfBuild(variable);
  const coordinates = parseCoordinates(parts.join(':'));
  // Gradle writes the latest of a series as `1.+`.
  if (!coordinates || version.endsWith('+'))
    throw new Error(`'${parts.slice(0, 3).join(':')}' is not one version of one artifact.`);
  return coordinates;
}

function fromPom(text: string): Fields | undefined {
  if (!text.includes('<groupId>')) return undefined;
  const pasted = parseXml(`<pasted>${text}</pasted>`, 'pasted');
  const [dependency = pasted, ...more] = childrenOf(
    childrenOf(pasted, 'dependencies')[0] ?? pasted,
    'dependency',
  );
  if (more.length > 0) throw severalDependencies();
  const [group, name, version, ext, classifier] = [
    'groupId',
    'artifactId',
    'version',
    'type',
    'classifier',
  ].map((element) => childTextOf(dependency, element));
  return { group, name, version, ext, classifier };
}

function fromGradle(whole: string): Fields | undefined {
  // A block that follows may exclude other artifacts, in the same notation.
  const text = whole.replace(/\bexclude\b[^]*/, '');
  const reference = /\bversion\.ref\s*=\s*"([^"]*)"/.exec(text)?.[1];
  if (reference !== undefined) throw variableOfBuild(reference);
  const named = [...text.matchAll(GRADLE_ARGUMENT)].map(([, key = '', value]) => [key, value] as const);
  const strings = [...text.matchAll(GRADLE_STRING)];
  if (strings.length + named.filter(([key]) => key === 'name').length > 1) throw severalDependencies();
  const notation = strings[0]?.[1];
  if (notation === undefined) return named.length > 0 ? Object.fromEntries(named) : undefined;
  const [coordinates = '', ext] = notation.split('@');
  const [group, name, version, classifier] = coordinates.split(':');
  return { group, name, version, classifier, ext, ...Object.fromEntries(named) };
}

function severalDependencies(): Error {
  return new Error('That is several dependencies. Give one at a time.');
}

function variableOfBuild(name: string): Error {
  return new Error(`'${name}' is a variable of the build. Write its value in its place.`);
}
