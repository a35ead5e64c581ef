package dmstudio.tomcat;

import dmstudio.host.Framework.WebBundle;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;

/** The loader between one application and Tomcat. It identifies the owner, and adds a bundle's classes. */
final class ParentLoader extends ClassLoader {

  static {
    registerAsParallelCapable();
  }

  /** Null for a plain WAR. */
  private final WebBundle bundle;
  private final boolean isWar;

  ParentLoader(ClassLoader tomcat, WebBundle bundle, boolean isWar) {
    super(tomcat);
    this.bundle = bundle;
    this.isWar = isWar;
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (bundle == null) return super.loadClass(name, resolve);
    try {
      return bundle.loader().loadClass(name);
    } catch (ClassNotFoundException notTheBundles) {
      return super.loadClass(name, resolve);
    }
  }

  @Override
  public URL getResource(String name) {
    URL found = bundle == null ? null : bundle.loader().getResource(name);
    return found != null && isUnknownToTomcat(found) ? found : super.getResource(name);
  }

  @Override
  public InputStream getResourceAsStream(String name) {
    return bundle == null ? getParent().getResourceAsStream(name) : super.getResourceAsStream(name);
  }

  @Override
  protected Enumeration<URL> findResources(String name) throws IOException {
    List<URL> found =
      bundle == null ? new ArrayList<>() : Collections.list(bundle.loader().getResources(name));
    found.removeIf(resource -> !isUnknownToTomcat(resource));
    return Collections.enumeration(found);
  }

  /** Tomcat finds a WAR's own resources itself, as files, which libraries that scan for them expect. */
  private boolean isUnknownToTomcat(URL resource) {
    return !isWar || !bundle.holds(resource);
  }
}
