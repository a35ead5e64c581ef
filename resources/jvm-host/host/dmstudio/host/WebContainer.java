package dmstudio.host;

import java.util.List;
import java.util.Map;

/** Tomcat, in terms that suit each of its releases. */
public interface WebContainer {
  /** `hasLifecycle` is true if the container, and not Spring, calls the filter's `init` and `destroy`. */
  record FilterMapping(
    String name,
    List<String> urlPatterns,
    List<String> dispatchers,
    boolean hasLifecycle
  ) {}

  record SpringModule(List<String> contextLocations, List<String> urlPatterns, List<FilterMapping> filters) {}

  /**
   * `bundle` is null for a plain WAR, `springModule` for all but a web module with a Spring context, and `sessionsOf`
   * outside a cluster. A default file is null if it does not exist.
   */
  record WebApplication(
    String id,
    String owner,
    String tomcat,
    String contextPath,
    String documentRoot,
    String workFolder,
    String dataFolder,
    String bundle,
    boolean isWar,
    SpringModule springModule,
    String secret,
    String jvmRoute,
    String sessionsOf,
    String sessionFile,
    int maxThreads,
    int redirectPort,
    Map<String, String> connectorSettings,
    List<String> libraries,
    String defaultWebXml,
    String defaultContextXml
  ) {}

  /** `port` is on loopback. `resourceFaults` has a sentence for each JNDI resource that can't work. */
  record Started(int port, List<String> resourceFaults) {}

  /** If this throws, nothing is left running. */
  Started deploy(WebApplication application, Framework.WebBundle bundle) throws Exception;

  /** Makes the next requests get the files that are on the disk now. Returns false if only a restart would. */
  boolean reloadPages(String id) throws Exception;

  void undeploy(String id) throws Exception;
}
