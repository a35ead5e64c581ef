package dmstudio.host;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The JVM's lasting folder, and which of its files are some application's data. */
final class WorkingDirectory {

  /** Two revisions can share a log, and `bundles` belongs to the repository's bundles, which run only once. */
  private static final Set<String> NOT_DATA = Set.of("logs", "temp", "work", "bundles");
  private static final int MOST_FILES_SEARCHED = 10_000;

  private final Path folder = Path.of("").toAbsolutePath();
  /** `catalina.base` may reach the folder through a link. */
  private final List<Path> spellings = List.of(folder, Path.of(System.getProperty("catalina.base")));

  /** The file's path from this folder, or null if the file is not data in it. */
  Path dataPathOf(Path file) {
    Path whole = file.toAbsolutePath().normalize();
    for (Path root : spellings) {
      if (!whole.startsWith(root)) continue;
      Path inside = root.relativize(whole);
      return NOT_DATA.contains(inside.getName(0).toString()) ? null : inside;
    }
    return null;
  }

  /** A data file that has changed since that time. If the search can't be finished, this gives the folder. */
  Optional<Path> findChange(long sinceMillis) {
    try (Stream<Path> entries = Files.list(folder)) {
      int searched = 0;
      for (Path top : entries.filter(each -> dataPathOf(each) != null).toList()) {
        try (Stream<Path> files = Files.walk(top)) {
          for (Path file : (Iterable<Path>) files::iterator) {
            if (++searched > MOST_FILES_SEARCHED) return Optional.of(folder);
            if (Files.isRegularFile(file) && file.toFile().lastModified() >= sinceMillis) return Optional.of(
              folder.relativize(file)
            );
          }
        }
      }
      return Optional.empty();
    } catch (IOException | UncheckedIOException changing) {
      return Optional.of(folder);
    }
  }
}
