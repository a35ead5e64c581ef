package dmstudio.tomcat;

import dmstudio.host.Framework.WebBundle;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/** The loader between one application and Tomcat. It identifies the owner, and adds a bundle's classes. */
final class ParentLoader extends ClassLoader {

  static {
    registerAsParallelCapable();
  }

  /** A provider's folders, its own descriptors, and the files that lead to classes which it may not export. */
  private static final Pattern UNSHARED = Pattern.compile(
    "|.*(/|\\.class)|META-INF/(MANIFEST\\.MF|services/.*|spring/.*)|OSGI-INF/.*"
  );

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
  protected URL findResource(String name) {
    if (bundle == null || !isShared(name) || bundle.loader().getResource(name) != null) return null;
    return bundle
      .providerLoaders()
      .stream()
      .map(provider -> provider.getResource(name))
      .filter(Objects::nonNull)
      .findFirst()
      .orElse(null);
  }

  @Override
  public InputStream getResourceAsStream(String name) {
    return bundle == null ? getParent().getResourceAsStream(name) : super.getResourceAsStream(name);
  }

  @Override
  protected Enumeration<URL> findResources(String name) throws IOException {
    if (bundle == null) return Collections.emptyEnumeration();
    List<URL> found = Collections.list(bundle.loader().getResources(name));
    // Libraries gather their descriptors from every jar, as Spring does its schemas.
    if (isShared(name) && (found.isEmpty() || name.startsWith("META-INF/"))) {
      for (ClassLoader provider : bundle.providerLoaders())
        found.addAll(Collections.list(provider.getResources(name)));
    }
    // Comparing URLs themselves would look their hosts up.
    Set<String> seen = new HashSet<>();
    found.removeIf(resource -> !isUnknownToTomcat(resource) || !seen.add(resource.toString()));
    return Collections.enumeration(found);
  }

  /** True for a resource that the application may take from the bundles that it imports from. */
  private static boolean isShared(String name) {
    return !UNSHARED.matcher(name).matches();
  }

  /** Tomcat finds a WAR's own resources itself, as files, which libraries that scan for them expect. */
  private boolean isUnknownToTomcat(URL resource) {
    return !isWar || !bundle.holds(resource);
  }
}
