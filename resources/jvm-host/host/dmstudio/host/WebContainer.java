package dmstudio.host;

/** Tomcat, in terms that suit both servlet namespaces. */
public interface WebContainer {
  /** `bundle` is null for a plain WAR, `sessionsOf` outside a cluster, and each default file that does not exist. */
  record WebApplication(
    String id,
    String owner,
    String namespace,
    String contextPath,
    String documentRoot,
    String workFolder,
    String bundle,
    boolean isWar,
    String secret,
    String jvmRoute,
    String sessionsOf,
    int maxThreads,
    int redirectPort,
    String defaultWebXml,
    String defaultContextXml
  ) {}

  /** Gives its port on loopback. If it throws, nothing is left running. */
  int deploy(WebApplication application, Framework.WebBundle bundle) throws Exception;

  void undeploy(String id) throws Exception;
}
