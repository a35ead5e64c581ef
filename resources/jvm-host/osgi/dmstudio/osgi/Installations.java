package dmstudio.osgi;

import dmstudio.host.Framework.Installation;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;

/** The kernel's record of each bundle. The system bundle and bundles installed by code have none. */
final class Installations {

  private static final String SCHEME = "dm-studio:";

  private final Map<String, Installation> byId = new ConcurrentHashMap<>();
  private final Map<String, String> owners = new ConcurrentHashMap<>();

  /** Part 0 is the host, and its fragments follow. */
  static String locationOf(String id, int part) {
    return SCHEME + id + "/" + part;
  }

  /** The installation's id: the host's for a fragment, and empty if the kernel didn't install the bundle. */
  static String idOf(Bundle bundle) {
    String location = bundle == null ? "" : bundle.getLocation();
    return location.startsWith(SCHEME) ? location.substring(SCHEME.length(), location.lastIndexOf('/')) : "";
  }

  void add(Installation installation) {
    byId.put(installation.id(), installation);
  }

  void remove(String id) {
    byId.remove(id);
    owners.remove(id);
  }

  void setOwner(String id, String owner) {
    owners.put(id, owner);
  }

  Installation of(Bundle bundle) {
    return byId.get(idOf(bundle));
  }

  Installation withId(String id) {
    return byId.get(id);
  }

  Stream<Installation> inScope(String scope) {
    return byId
      .values()
      .stream()
      .filter(installation -> scope.equals(installation.scope()));
  }

  String ownerOf(Bundle bundle) {
    return owners.get(idOf(bundle));
  }

  String scopeOf(Bundle bundle) {
    Installation installation = of(bundle);
    return installation == null ? null : installation.scope();
  }

  /** True if the provider has no scope, or has the viewer's. */
  boolean canSee(Bundle viewer, Bundle provider) {
    return scopeOf(provider) == null || Objects.equals(scopeOf(provider), scopeOf(viewer));
  }
}
