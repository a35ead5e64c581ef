package dmstudio.host;

import java.net.URL;
import java.util.List;
import java.util.Map;

/** OSGi, in terms that need none of its classes. A bundle is known by the id of its installation. */
public interface Framework {
  /** `provider` is null for the system bundle. */
  record Wire(String namespace, String name, String provider) {}

  record DeclaredService(List<String> names, Map<String, String> properties) {}

  /** `server-core/regions/jvm/protocol.ts` explains the members. */
  record Installation(
    String id,
    String scope,
    List<String> folders,
    List<Wire> wires,
    String extension,
    Map<String, String> extenders,
    List<String> extenderOf,
    List<DeclaredService> services
  ) {}

  /** For a factory configuration `pid` is the name that tells it from the factory's others. */
  record Configuration(String artifact, String pid, String factoryPid, Map<String, String> values) {}

  /** A service that a bundle's context waits for. */
  record Wait(String bundleId, String filter) {}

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

    /** The loaders of the bundles that it imports from. */
    List<ClassLoader> providerLoaders();

    /** The bundle's own folders, and those of the bundles that it imports from. */
    List<String> folders();
  }

  Platform describe();

  /** Installs and resolves the bundles. If this throws, none is installed. */
  void install(List<Installation> installations) throws Exception;

  /** Sets the folders that `getDataFile` gives, by installation id. */
  void assignDataAreas(Map<String, String> folders);

  /** `owner` is null for a repository's bundle, and `contextBundle` is null for a bundle with no scope. */
  void start(String id, String owner, String contextBundle) throws Exception;

  /** Waits for the started bundle's contexts, and throws if one fails. Returns why any component failed. */
  List<String> awaitContexts(String id) throws Exception;

  void stop(String id) throws Exception;

  /** Replaces the configurations that come from artifacts. */
  void configure(List<Configuration> configurations);

  void uninstall(List<String> ids) throws Exception;

  WebBundle webBundle(String id);

  List<Service> services();

  List<Wait> waits();
}
