package dmstudio.osgi;

import dmstudio.host.Framework.WebBundle;
import java.net.URL;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.wiring.BundleWire;
import org.osgi.framework.wiring.BundleWiring;

/** A bundle as its web application needs it. */
record BundleForWeb(Bundle bundle, Installations installations) implements WebBundle {
  @Override
  public ClassLoader loader() {
    return bundle.adapt(BundleWiring.class).getClassLoader();
  }

  @Override
  public Object context() {
    return bundle.getBundleContext();
  }

  /** Equinox's URLs have the bundle's number as their host. */
  @Override
  public boolean holds(URL resource) {
    return resource.getHost() != null && resource.getHost().startsWith(bundle.getBundleId() + ".");
  }

  @Override
  public List<ClassLoader> providerLoaders() {
    return providers().stream().map(BundleWiring::getClassLoader).filter(Objects::nonNull).toList();
  }

  @Override
  public List<String> folders() {
    return Stream.concat(Stream.of(bundle), providers().stream().map(BundleWiring::getBundle))
      .map(installations::of)
      .filter(Objects::nonNull)
      .flatMap(installation -> installation.folders().stream())
      .toList();
  }

  /** The bundles that this one imports packages from or requires, but for the system bundle. */
  private Set<BundleWiring> providers() {
    Set<BundleWiring> providers = new LinkedHashSet<>();
    List<BundleWire> wires = bundle.adapt(BundleWiring.class).getRequiredWires(null);
    for (BundleWire wire : wires) {
      boolean isImport = wire.getCapability().getNamespace().startsWith("osgi.wiring.");
      if (isImport && wire.getProviderWiring().getBundle().getBundleId() != 0) providers.add(
        wire.getProviderWiring()
      );
    }
    return providers;
  }
}
