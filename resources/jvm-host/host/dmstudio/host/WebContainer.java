package dmstudio.host;

/** Tomcat, in terms that suit both servlet namespaces. */
public interface WebContainer {
  /**
   * `bundle` is null for a plain WAR, `sessionsOf` is null outside a cluster, and a default file is null if
   * it does not exist.
   */
  record WebApplication(
    String id,
    String owner,
    String namespace,
    String contextPath,
    String documentRoot,
    String workFolder,
    String dataFolder,
    String bundle,
    boolean isWar,
    String secret,
    String jvmRoute,
    String sessionsOf,
    String sessionFile,
    int maxThreads,
    int redirectPort,
    String defaultWebXml,
    String defaultContextXml
  ) {}

  /** Returns the application's loopback port. If this throws, nothing is left running. */
  int deploy(WebApplication application, Framework.WebBundle bundle) throws Exception;

  void undeploy(String id) throws Exception;
}
