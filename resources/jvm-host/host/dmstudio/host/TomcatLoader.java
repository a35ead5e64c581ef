package dmstudio.host;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLConnection;
import java.sql.Driver;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Loads one Tomcat, and after it the home's `lib` folder, as Tomcat's common loader does. */
final class TomcatLoader extends PinnedJarLoader {

  static {
    registerAsParallelCapable();
  }

  TomcatLoader(URL[] urls, ClassLoader parent) {
    super(urls, parent);
  }

  /** Adds those that are new. DriverManager looks for drivers only once, so theirs are loaded here. */
  void addLibraries(URL[] libraries) {
    int known = getURLs().length;
    for (URL library : libraries) addURL(library);
    if (getURLs().length == known) return;
    try {
      ServiceLoader.load(Driver.class, this).forEach(registeredAsItLoads -> {});
    } catch (ServiceConfigurationError | LinkageError error) {
      Logger.getLogger(TomcatLoader.class.getName()).log(
        Level.WARNING,
        "A driver in lib did not load.",
        error
      );
    }
  }

  /** Tomcat turns the cache of open jars off, so that an application's jars can be deleted. These jars stay. */
  @Override
  public InputStream getResourceAsStream(String name) {
    URL resource = getResource(name);
    if (resource == null) return null;
    try {
      URLConnection connection = resource.openConnection();
      connection.setUseCaches(true);
      return connection.getInputStream();
    } catch (IOException unreadable) {
      return null;
    }
  }
}
