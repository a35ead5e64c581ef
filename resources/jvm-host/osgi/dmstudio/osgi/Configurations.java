package dmstudio.osgi;

import static dmstudio.osgi.Reflection.call;

import dmstudio.host.Framework.Configuration;
import java.util.Dictionary;
import java.util.HashMap;
import java.util.Hashtable;
import java.util.List;
import java.util.Map;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;
import org.osgi.util.tracker.ServiceTracker;

/** Keeps the deployed configurations in each Configuration Admin that runs, from the moment that it is registered. */
final class Configurations extends ServiceTracker<Object, Object> {

  /** Marks a configuration as an artifact's, so that those which code has made are never deleted. */
  private static final String ARTIFACT = "dm.artifact";
  /** Binds a configuration to no one bundle, since each revision of a bundle has a location of its own. */
  private static final String ANY_BUNDLE = "?";

  private List<Configuration> wanted = List.of();
  /** The configurations that each service was last given, by artifact. */
  private final Map<Object, Map<String, Configuration>> given = new HashMap<>();

  Configurations(BundleContext system) {
    super(system, "org.osgi.service.cm.ConfigurationAdmin", null);
  }

  synchronized void set(List<Configuration> configurations) {
    wanted = configurations;
    given.keySet().forEach(this::update);
  }

  @Override
  public Object addingService(ServiceReference<Object> reference) {
    Object admin = super.addingService(reference);
    if (admin == null) return null;
    synchronized (this) {
      given.put(admin, new HashMap<>());
      update(admin);
    }
    return admin;
  }

  @Override
  public void removedService(ServiceReference<Object> reference, Object admin) {
    synchronized (this) {
      given.remove(admin);
    }
    super.removedService(reference, admin);
  }

  private void update(Object admin) {
    Map<String, Object> stored = new HashMap<>();
    Object[] marked = (Object[]) call(admin, "listConfigurations", "(" + ARTIFACT + "=*)");
    for (Object each : marked == null ? new Object[0] : marked) {
      stored.put((String) ((Dictionary<?, ?>) call(each, "getProperties")).get(ARTIFACT), each);
    }
    Map<String, Configuration> earlier = given.put(admin, new HashMap<>());
    Map<Configuration, Object> targets = new HashMap<>();
    for (Configuration configuration : wanted) {
      Object existing = stored.get(configuration.artifact());
      if (existing != null && isFor(existing, configuration)) {
        targets.put(configuration, stored.remove(configuration.artifact()));
      }
    }
    stored.values().forEach(withdrawn -> call(withdrawn, "delete"));
    for (Configuration configuration : wanted) {
      Object existing = targets.get(configuration);
      if (existing == null || !configuration.equals(earlier.get(configuration.artifact()))) {
        publish(configuration, existing == null ? create(admin, configuration) : existing);
      }
      given.get(admin).put(configuration.artifact(), configuration);
    }
  }

  private static boolean isFor(Object existing, Configuration configuration) {
    return configuration.factoryPid() == null
      ? configuration.pid().equals(call(existing, "getPid"))
      : configuration.factoryPid().equals(call(existing, "getFactoryPid"));
  }

  /** Factory configurations have had names since Configuration Admin 1.6. */
  private static Object create(Object admin, Configuration configuration) {
    String factory = configuration.factoryPid();
    if (factory == null) return call(admin, "getConfiguration", configuration.pid(), ANY_BUNDLE);
    return Reflection.has(admin, "getFactoryConfiguration", 3)
      ? call(admin, "getFactoryConfiguration", factory, configuration.pid(), ANY_BUNDLE)
      : call(admin, "createFactoryConfiguration", factory, ANY_BUNDLE);
  }

  private static void publish(Configuration configuration, Object target) {
    Hashtable<String, Object> properties = new Hashtable<>(configuration.values());
    properties.put(ARTIFACT, configuration.artifact());
    call(target, "setBundleLocation", ANY_BUNDLE);
    call(target, "update", properties);
  }
}
