package dmstudio.osgi;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.eclipse.osgi.storage.url.reference.ReferenceInputStream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;

/** The fragments of the system bundle. Their classes join Equinox's own, so each stays until the JVM ends. */
final class FrameworkExtensions {

  private static final String SCHEME = "dm-studio-extension:";

  private FrameworkExtensions() {}

  /** Installs a copy, which outlasts the kernel's folder. `identity` is the extension's name and version. */
  static Bundle install(BundleContext system, String identity, Path folder)
    throws BundleException, IOException {
    Bundle installed = system.getBundle(SCHEME + identity);
    if (installed != null) return installed;
    Path storage = Path.of(system.getProperty("org.osgi.framework.storage"));
    Path copy = Files.createTempDirectory(storage, "extension").resolve("content");
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.toList()) Files.copy(file, copy.resolve(folder.relativize(file)));
    }
    return system.installBundle(SCHEME + identity, new ReferenceInputStream(copy.toFile()));
  }

  /** True for the system bundle and its extensions. */
  static boolean isPartOfSystem(Bundle bundle) {
    return bundle.getBundleId() == 0 || bundle.getLocation().startsWith(SCHEME);
  }
}
