/** Finds the POM of a bundle that did not come with its coordinates. */
import type { Place } from '../artifacts/contents/contents';
import { withPlace } from '../artifacts/contents/places';
import { parseCoordinates, type Coordinates } from '../maven/coordinates';
import { exportsOf, labelOf, nameOf, type Bundle } from '../osgi/bundle';
import { readEmbeddedPoms } from './embedded-poms';
import { readJar, splitJarName } from './jars';
import type { LocalIndex } from './local-index';
import type { MavenSession, Pom } from './maven-session';

/** A Maven group has at least two segments, and seldom more than four. */
const GROUP_LENGTHS = [4, 3, 2];

/** Yields the forms of the POM, the best first. The one inside may have a parent that only its own build could read. */
export async function* findPom(
  bundle: Bundle,
  place: Place | undefined,
  session: MavenSession,
  readLocalIndex: () => Promise<LocalIndex | undefined>,
): AsyncGenerator<Pom> {
  const context = { ...session.context, location: bundle.origin };
  const [embedded] = place
    ? await withPlace(place, context, (contents) => readEmbeddedPoms(contents, bundle.name)).catch(() => [])
    : [];
  if (embedded) {
    const forms = [embedded.bytes, ...(embedded.artifact ? [embedded.artifact] : [])];
    // Shading publishes another POM, which has the dependencies of the jars that it took in.
    yield* embedded.bytes.includes('maven-shade-plugin') ? forms.reverse() : forms;
  } else {
    const published = (await readLocalIndex())?.identify(bundle) ?? (await findPublished(bundle, session));
    if (published) yield published;
  }
}

/** Only the published jar's manifest can confirm a guess. A wrong one is no fault. */
async function findPublished(bundle: Bundle, session: MavenSession): Promise<Coordinates | undefined> {
  for (const artifact of guessCoordinates(bundle)) {
    const [resolved] = await session.resolve([artifact]).catch(() => []);
    const jar =
      resolved && 'file' in resolved
        ? await readJar(artifact, resolved.file, session).catch(() => undefined)
        : undefined;
    if (jar?.bundle && labelOf(jar.bundle) === labelOf(bundle)) return artifact;
  }
  return undefined;
}

/**
 * Gradle and Bazel put no POM in a jar. But the file's name gives the artifact and version, and the symbolic name or
 * the shortest exported package usually starts with the group.
 */
function guessCoordinates(bundle: Bundle): Coordinates[] {
  const { stem, version } = splitJarName(bundle.origin);
  if (version === undefined) return [];
  const [topPackage = ''] = exportsOf(bundle)
    .map(nameOf)
    .sort((one, other) => one.length - other.length);
  const groups = [bundle.name, topPackage]
    .map((name) => name.split('.'))
    .flatMap((segments) =>
      GROUP_LENGTHS.flatMap((length) =>
        length <= segments.length ? segments.slice(0, length).join('.') : [],
      ),
    );
  return [...new Set(groups)].flatMap((group) => parseCoordinates(`${group}:${stem}:${version}`) ?? []);
}
