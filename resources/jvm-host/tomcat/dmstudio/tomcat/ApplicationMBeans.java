package dmstudio.tomcat;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.management.ObjectName;
import org.apache.catalina.JmxEnabled;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.core.StandardContext;
import org.apache.catalina.session.StandardManager;
import org.apache.coyote.RequestGroupInfo;
import org.apache.tomcat.util.modeler.ManagedBean;
import org.apache.tomcat.util.modeler.Registry;
import org.apache.tomcat.util.net.NioEndpoint;

/**
 * Registers Tomcat's MBeans for a web application, under the names that monitoring tools know. They count as the
 * application's own, so the names pass to its next revision and go when it stops.
 */
final class ApplicationMBeans extends Registry {

  private static final String DOMAIN = "Catalina:";

  /** Call under the application's class loader. An application serves just as well without its MBeans. */
  void register(StandardContext context, Connector connector, Map<String, Object> dataSources) {
    try {
      addComponent(context);
      for (Object servlet : context.findChildren()) addComponent(servlet);
      addComponent(context.getManager());
      addConnector((Connectors.Protocol) connector.getProtocolHandler(), context);
      for (var entry : dataSources.entrySet()) {
        String keys = "type=DataSource" + context.getMBeanKeyProperties() + ",class=javax.sql.DataSource";
        add(entry.getValue(), keys + ",name=" + ObjectName.quote(entry.getKey()));
      }
    } catch (Exception | LinkageError error) {
      Logger.getLogger(getClass().getName()).log(
        Level.WARNING,
        "Tomcat's MBeans could not be registered.",
        error
      );
    }
  }

  /** Reads the files that describe Tomcat's classes, ahead of the first `register`. */
  void loadDescriptions() throws Exception {
    for (Class<?> type : List.of(
      StandardContext.class,
      StandardManager.class,
      RequestGroupInfo.class,
      NioEndpoint.class
    ))
      describe(type);
  }

  private synchronized ManagedBean describe(Class<?> type) throws Exception {
    return findManagedBean(null, type, type.getName());
  }

  private void addComponent(Object component) throws Exception {
    if (component instanceof JmxEnabled named && named.getObjectName() != null) {
      add(component, named.getObjectName().getKeyPropertyListString());
    }
  }

  /** Each application has a connector of its own, whose port would tell nobody whose it is. */
  private void addConnector(Connectors.Protocol protocol, StandardContext context) throws Exception {
    String name = ",name=" + ObjectName.quote(context.getPath().isEmpty() ? "/" : context.getPath());
    add(protocol.getHandler().getGlobal(), "type=GlobalRequestProcessor" + name);
    add(protocol.threadPool(), "type=ThreadPool" + name);
  }

  private void add(Object component, String keys) throws Exception {
    Class<?> type = component instanceof StandardManager ? StandardManager.class : component.getClass();
    // The registry would keep a description of an application's class, and with that its class loader.
    ApplicationMBeans registry =
      type.getClassLoader() == getClass().getClassLoader() ? this : new ApplicationMBeans();
    ManagementFactory.getPlatformMBeanServer().registerMBean(
      registry.describe(type).createMBean(component),
      new ObjectName(DOMAIN + keys)
    );
  }
}
