package dmstudio.host;

import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.rmi.server.RMIServerSocketFactory;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.MBeanServerDelegate;
import javax.management.MBeanServerFactory;
import javax.management.Notification;
import javax.management.ObjectName;
import javax.management.remote.JMXConnectorServer;
import javax.management.remote.JMXConnectorServerFactory;
import javax.management.remote.JMXServiceURL;
import javax.management.remote.rmi.RMIConnectorServer;

/**
 * Shows the core's MBeans to JMX clients, beside the JVM's. The core's are kept out of the platform MBean
 * server, since an application that publishes that server, as Jolokia's WAR does, would expose the deployer.
 */
public final class Bridge {

  record Event(String source, String type, String message, long sequenceNumber, Object userData) {}

  private static final String LOOPBACK = "127.0.0.1";
  private static final String ACCEPTED_CLASSES =
    "java.lang.*;java.math.*;java.util.*;java.rmi.MarshalledObject;javax.management.**;javax.security.auth.Subject;!*";

  private final MBeanServer platform;
  private final Core core;
  private final MBeanServer bridged = MBeanServerFactory.newMBeanServer();
  private final Map<String, CoreBean> beans = new HashMap<>();
  private JMXConnectorServer connector;

  Bridge(MBeanServer platform, Core core) {
    this.platform = platform;
    this.core = core;
  }

  /** There is no RMI registry: the address holds the server's random id, so knowing it grants access. */
  public synchronized String openBridge() throws IOException {
    if (connector == null) {
      System.getProperties().putIfAbsent("java.rmi.server.hostname", LOOPBACK);
      RMIServerSocketFactory onLoopback = port -> new ServerSocket(port, 0, InetAddress.getByName(LOOPBACK));
      Map<String, Object> options = Map.of(
        RMIConnectorServer.RMI_SERVER_SOCKET_FACTORY_ATTRIBUTE,
        onLoopback,
        RMIConnectorServer.SERIAL_FILTER_PATTERN,
        ACCEPTED_CLASSES
      );
      Class<?>[] types = { MBeanServer.class };
      var both = (MBeanServer) Proxy.newProxyInstance(getClass().getClassLoader(), types, this::route);
      var created = JMXConnectorServerFactory.newJMXConnectorServer(
        new JMXServiceURL("rmi", LOOPBACK, 0),
        options,
        both
      );
      created.start();
      connector = created;
    }
    return connector.getAddress().toString();
  }

  /** `names` lists all the MBeans that the core has now. */
  public synchronized void updateBridge(Set<String> names, List<Event> events) throws JMException {
    for (String name : Set.copyOf(beans.keySet())) {
      if (names.contains(name)) continue;
      beans.remove(name);
      bridged.unregisterMBean(new ObjectName(name));
    }
    for (String name : names) {
      if (beans.containsKey(name)) continue;
      CoreBean bean = new CoreBean(name, core);
      bridged.registerMBean(bean, new ObjectName(name));
      beans.put(name, bean);
    }
    for (Event event : events) {
      if (!beans.containsKey(event.source())) continue;
      var notification = new Notification(
        event.type(),
        new ObjectName(event.source()),
        event.sequenceNumber(),
        event.message()
      );
      notification.setUserData(Values.toOpen(event.userData()));
      beans.get(event.source()).sendNotification(notification);
    }
  }

  private Object route(Object proxy, Method method, Object[] args) throws Throwable {
    ObjectName name = args != null && args[0] instanceof ObjectName given ? given : null;
    boolean isDelegate = MBeanServerDelegate.DELEGATE_NAME.equals(name);
    switch (method.getName()) {
      case "queryNames", "queryMBeans" -> {
        Set<Object> found = new HashSet<>((Set<?>) MBeanNameHandover.forward(platform, method, args));
        found.addAll((Set<?>) MBeanNameHandover.forward(bridged, method, args));
        return found;
      }
      case "getDomains" -> {
        return Stream.of(platform.getDomains(), bridged.getDomains())
          .flatMap(Arrays::stream)
          .distinct()
          .toArray(String[]::new);
      }
      case "getMBeanCount" -> {
        return platform.getMBeanCount() + bridged.getMBeanCount() - 1;
      }
      default -> {
        // Each server announces its own beans.
        if (isDelegate && method.getName().endsWith("NotificationListener")) MBeanNameHandover.forward(
          bridged,
          method,
          args
        );
        return MBeanNameHandover.forward(
          name != null && !isDelegate && bridged.isRegistered(name) ? bridged : platform,
          method,
          args
        );
      }
    }
  }
}
