package dmstudio.tomcat;

import dmstudio.host.WebContainer.WebApplication;
import java.util.Map;
import org.apache.catalina.connector.Connector;
import org.apache.coyote.http11.Http11NioProtocol;
import org.apache.tomcat.util.IntrospectionUtils;

/** Makes the loopback connector through which the core reaches one web application. */
final class Connectors {

  /** The core decides when a connection ends; one that Tomcat closed could take a request with it. */
  private static final Map<String, String> FIXED = Map.ofEntries(
    Map.entry("address", "127.0.0.1"),
    Map.entry("keepAliveTimeout", "-1"),
    Map.entry("maxKeepAliveRequests", "-1"),
    Map.entry("maxHttpHeaderSize", "65536"),
    Map.entry("minSpareThreads", "1")
  );

  /** Tomcat's usual protocol, with its endpoint in reach. */
  static final class Protocol extends Http11NioProtocol {

    Object threadPool() {
      return getEndpoint();
    }
  }

  private Connectors() {}

  static Connector create(WebApplication application) {
    Connector connector = new Connector(new Protocol());
    connector.setPort(0);
    connector.setRedirectPort(application.redirectPort());
    connector.setProperty("maxThreads", Integer.toString(application.maxThreads()));
    FIXED.forEach(connector::setProperty);
    application
      .connectorSettings()
      .forEach((name, value) -> IntrospectionUtils.setProperty(connector, name, value));
    return connector;
  }
}
