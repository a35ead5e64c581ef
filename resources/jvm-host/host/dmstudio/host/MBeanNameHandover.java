package dmstudio.host;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.MBeanServerBuilder;
import javax.management.MBeanServerDelegate;
import javax.management.ObjectInstance;
import javax.management.ObjectName;

/**
 * A new revision starts beside the old, and wants the MBean names that the old one holds. The new beans wait,
 * and take the names over when the old revision unregisters them. Each revision seems to be alone.
 */
public final class MBeanNameHandover extends MBeanServerBuilder {

  private static final String BUILDER = "javax.management.builder.initial";

  private record Waiting(ObjectName name, String owner, Object bean) {}

  private static final Map<ObjectName, String> HOLDERS = new HashMap<>();
  private static final List<Waiting> WAITING = new ArrayList<>();
  private static MBeanServer real;

  public MBeanNameHandover() {}

  static MBeanServer installIn(Supplier<MBeanServer> creation) {
    System.setProperty(BUILDER, MBeanNameHandover.class.getName());
    MBeanServer server = creation.get();
    System.clearProperty(BUILDER);
    return server;
  }

  @Override
  public MBeanServer newMBeanServer(String domain, MBeanServer outer, MBeanServerDelegate delegate) {
    Class<?>[] types = { MBeanServer.class };
    var proxy = (MBeanServer) Proxy.newProxyInstance(
      getClass().getClassLoader(),
      types,
      MBeanNameHandover::intercept
    );
    real = super.newMBeanServer(domain, proxy, delegate);
    return proxy;
  }

  static synchronized String holderOf(ObjectName name) {
    return HOLDERS.get(name);
  }

  /** Unregisters what an application has left behind. */
  static void release(String owner) {
    List<ObjectName> left;
    synchronized (MBeanNameHandover.class) {
      WAITING.removeIf(each -> each.owner().equals(owner));
      left = HOLDERS.keySet()
        .stream()
        .filter(name -> owner.equals(HOLDERS.get(name)))
        .toList();
    }
    for (ObjectName name : left) {
      try {
        unregister(name);
      } catch (JMException | RuntimeException error) {
        Logger.getLogger("dmstudio").log(Level.WARNING, "Cannot unregister " + name, error);
      }
    }
  }

  static Object forward(Object target, Method method, Object[] args) throws Throwable {
    try {
      return method.invoke(target, args);
    } catch (InvocationTargetException thrown) {
      throw thrown.getCause();
    }
  }

  private static Object intercept(Object proxy, Method method, Object[] args) throws Throwable {
    return switch (method.getName()) {
      case "registerMBean" -> register(args[0], (ObjectName) args[1], Owners.current());
      case "isRegistered" -> isRegisteredFor((ObjectName) args[0], Owners.current());
      case "unregisterMBean" -> {
        if (!withdraw((ObjectName) args[0], Owners.current())) unregister((ObjectName) args[0]);
        yield null;
      }
      case "equals" -> proxy == args[0];
      default -> forward(real, method, args);
    };
  }

  private static ObjectInstance register(Object bean, ObjectName name, String owner) throws JMException {
    synchronized (MBeanNameHandover.class) {
      if (Owners.replaceEachOther(owner, HOLDERS.get(name))) {
        WAITING.add(new Waiting(name, owner, bean));
        return new ObjectInstance(name, bean.getClass().getName());
      }
    }
    ObjectInstance instance = real.registerMBean(bean, name);
    synchronized (MBeanNameHandover.class) {
      if (owner != null) HOLDERS.put(instance.getObjectName(), owner);
    }
    return instance;
  }

  private static synchronized boolean isRegisteredFor(ObjectName name, String owner) {
    if (!Owners.replaceEachOther(owner, HOLDERS.get(name))) return real.isRegistered(name);
    return WAITING.stream().anyMatch(each -> each.name().equals(name) && each.owner().equals(owner));
  }

  /** Drops the owner's waiting bean. True if the name is the other revision's and must stay registered. */
  private static synchronized boolean withdraw(ObjectName name, String owner) {
    WAITING.removeIf(each -> each.name().equals(name) && Objects.equals(each.owner(), owner));
    return Owners.replaceEachOther(owner, HOLDERS.get(name));
  }

  private static void unregister(ObjectName name) throws JMException {
    real.unregisterMBean(name);
    List<Waiting> successors;
    synchronized (MBeanNameHandover.class) {
      HOLDERS.remove(name);
      successors = WAITING.stream()
        .filter(each -> each.name().equals(name))
        .toList();
      WAITING.removeIf(each -> each.name().equals(name));
    }
    for (Waiting successor : successors) register(successor.bean(), name, successor.owner());
  }
}
