package dmstudio.host;

import java.net.URL;
import java.util.List;
import java.util.Map;

/** OSGi, in terms that need none of its classes. A bundle is known by the id of its installation. */
public interface Framework {
  /** `provider` is null for the system bundle. */
  record Wire(String namespace, String name, String provider) {}

  /**
   * Bundles see each other's private packages and services if their `scope` is the same. The host bundle's
   * folder is first in `folders`.
   */
  record Installation(String id, String scope, List<String> folders, List<Wire> wires) {}

  record Attribute(String type, boolean isList, List<String> values) {}

  record Capability(String namespace, Map<String, Attribute> attributes) {}

  record Platform(String version, List<Capability> capabilities) {}

  record Service(
    List<String> names,
    String bundleId,
    boolean isScoped,
    Map<String, Object> properties,
    List<String> users
  ) {}

  /** The access that a web application needs to its bundle. */
  interface WebBundle {
    ClassLoader loader();

    Object context();

    boolean holds(URL resource);
  }

  Platform describe();

  /** Installs and resolves the bundles. If this throws, none is installed. */
  void install(List<Installation> installations) throws Exception;

  /** Sets the folders that `getDataFile` gives, by installation id. */
  void assignDataAreas(Map<String, String> folders);

  /** `owner` is null for a repository's bundle, and `contextBundle` is null for a bundle with no scope. */
  void start(String id, String owner, String contextBundle) throws Exception;

  void stop(String id) throws Exception;

  void uninstall(List<String> ids) throws Exception;

  WebBundle webBundle(String id);

  List<Service> services();
}
