package dmstudio.host;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.security.CodeSigner;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;

/**
 * Loads the classes of Tomcat's jars by the shortest way, since a start loads a thousand. The parent has none of them,
 * and is not asked first. The jars were held to their SHA-256 when they were fetched, so no signature is read.
 */
class PinnedJarLoader extends URLClassLoader {

  static {
    registerAsParallelCapable();
  }

  private record Jar(JarFile file, CodeSource source) {}

  private final URL[] pinned;
  private List<Jar> jars;

  PinnedJarLoader(URL[] pinned, ClassLoader parent) {
    super(pinned, parent);
    this.pinned = pinned;
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (!name.startsWith("org.") && !name.startsWith("jakarta.")) return super.loadClass(name, resolve);
    synchronized (getClassLoadingLock(name)) {
      try {
        Class<?> type = findLoadedClass(name);
        if (type == null) type = findInJars(name);
        return type == null ? super.loadClass(name, resolve) : type;
      } catch (IOException | URISyntaxException unreadable) {
        throw new ClassNotFoundException(name, unreadable);
      }
    }
  }

  private Class<?> findInJars(String name) throws IOException, URISyntaxException {
    String path = name.replace('.', '/') + ".class";
    for (Jar jar : openJars()) {
      JarEntry entry = jar.file().getJarEntry(path);
      if (entry == null) continue;
      definePackageOnce(name.substring(0, name.lastIndexOf('.')), jar);
      try (InputStream stream = jar.file().getInputStream(entry)) {
        byte[] bytes = stream.readNBytes((int) entry.getSize());
        return defineClass(name, bytes, 0, bytes.length, jar.source());
      }
    }
    return null;
  }

  private void definePackageOnce(String name, Jar jar) throws IOException {
    try {
      if (getDefinedPackage(name) == null) definePackage(
        name,
        jar.file().getManifest(),
        jar.source().getLocation()
      );
    } catch (IllegalArgumentException defined) {
      // Another thread was first.
    }
  }

  /** Most JVMs use only one of the Tomcats. */
  private List<Jar> openJars() throws IOException, URISyntaxException {
    synchronized (pinned) {
      if (jars != null) return jars;
      List<Jar> opened = new ArrayList<>();
      for (URL url : pinned) {
        File file = new File(url.toURI());
        if (file.isFile()) opened.add(
          new Jar(
            new JarFile(file, false, JarFile.OPEN_READ, Runtime.version()),
            new CodeSource(url, (CodeSigner[]) null)
          )
        );
      }
      return (jars = opened);
    }
  }
}
