package dmstudio.tomcat;

import jakarta.servlet.ServletContext;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.catalina.WebResourceRoot;
import org.apache.catalina.webresources.DirResourceSet;
import org.apache.tomcat.Jar;
import org.apache.tomcat.JarScanType;
import org.apache.tomcat.JarScannerCallback;
import org.apache.tomcat.util.scan.JarFactory;
import org.apache.tomcat.util.scan.StandardJarScanner;

/** Finds tag libraries in a web application's own jars, then in its bundle and that one's providers, then in `lib`. */
final class TagLibraryScanner extends StandardJarScanner {

  private static final String TAG_FILES = "/META-INF/tags";

  private final List<String> folders;
  private final List<String> libraries;

  TagLibraryScanner(List<String> folders, List<String> libraries) {
    this.folders = folders;
    this.libraries = libraries;
    setScanClassPath(false);
    setScanManifest(false);
  }

  @Override
  public void scan(JarScanType type, ServletContext context, JarScannerCallback callback) {
    super.scan(type, context, callback);
    if (type != JarScanType.TLD) return;
    try {
      for (String folder : folders) callback.scan(new File(folder), null, false);
      for (String library : libraries) {
        File file = new File(library);
        if (!file.isFile()) continue;
        try (Jar jar = JarFactory.newInstance(file.toURI().toURL())) {
          callback.scan(jar, null, false);
        }
      }
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
  }

  /** Jasper looks for the tag files of a library that is not in a jar among the application's own classes. */
  void addTagFiles(WebResourceRoot resources) {
    for (String folder : folders) {
      File tags = new File(folder, TAG_FILES);
      if (tags.isDirectory()) resources.addPostResources(
        new DirResourceSet(resources, "/WEB-INF/classes" + TAG_FILES, tags.getPath(), "/")
      );
    }
  }
}
