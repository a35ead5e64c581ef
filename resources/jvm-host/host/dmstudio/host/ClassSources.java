package dmstudio.host;

import java.io.File;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Reads class files from folders, jars and jars inside jars, which stay open until the process ends. */
final class ClassSources {

  private final Map<String, Optional<Path>> rootsByUrl = new HashMap<>();
  private final Map<Path, Path> rootsByJar = new HashMap<>();

  /** Null if the class has no file there, as one that was generated has none. */
  byte[] read(String url, String entry) {
    Optional<Path> root = rootsByUrl.computeIfAbsent(url, this::open);
    try {
      return root.isPresent() ? Files.readAllBytes(root.get().resolve(entry)) : null;
    } catch (IOException | RuntimeException missing) {
      return null;
    }
  }

  /** Spring Boot writes `jar:file:/a.jar!/b.jar!/`, and since 3.2 `jar:nested:/a.jar/!b.jar!/`. */
  private Optional<Path> open(String url) {
    String[] steps = url.replaceFirst("^(jar:)?(file|nested):", "").split("!/|/!");
    try {
      Path root = enter(new File(decoded(steps[0])).toPath());
      for (int index = 1; index < steps.length; index++) root = enter(root.resolve(decoded(steps[index])));
      return Optional.of(root);
    } catch (IOException | RuntimeException unreadable) {
      return Optional.empty();
    }
  }

  private Path enter(Path place) throws IOException {
    if (Files.isDirectory(place)) return place;
    if (!rootsByJar.containsKey(place)) {
      rootsByJar.put(
        place,
        FileSystems.newFileSystem(place, Map.of("releaseVersion", "runtime")).getPath("/")
      );
    }
    return rootsByJar.get(place);
  }

  private static String decoded(String path) {
    return URLDecoder.decode(path.replace("+", "%2B"), StandardCharsets.UTF_8);
  }
}
