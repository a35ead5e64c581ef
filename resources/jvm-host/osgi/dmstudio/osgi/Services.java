package dmstudio.osgi;

import dmstudio.host.Framework.DeclaredService;
import dmstudio.host.Framework.Service;
import dmstudio.host.Owners;
import dmstudio.host.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceEvent;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.hooks.service.EventListenerHook;
import org.osgi.framework.hooks.service.FindHook;
import org.osgi.framework.hooks.service.ListenerHook.ListenerInfo;

/** Hides services by dm Server's rule for scopes, and between a revision and the one that it replaces. */
record Services(BundleContext system, Installations installations) implements FindHook, EventListenerHook {
  static Services guard(BundleContext system, Installations installations) {
    Services services = new Services(system, installations);
    system.registerService(
      new String[] { FindHook.class.getName(), EventListenerHook.class.getName() },
      services,
      null
    );
    return services;
  }

  @Override
  public void find(
    BundleContext context,
    String name,
    String filter,
    boolean all,
    Collection<ServiceReference<?>> found
  ) {
    found.removeIf(service -> !isVisible(service, context.getBundle()));
    if (name == null && filter == null) return;
    if (found.stream().anyMatch(this::isScoped) || isDeclaredInScope(context.getBundle(), name, filter)) {
      found.removeIf(service -> !isScoped(service));
    }
  }

  @Override
  public void event(ServiceEvent event, Map<BundleContext, Collection<ListenerInfo>> listeners) {
    ServiceReference<?> service = event.getServiceReference();
    listeners.entrySet().removeIf(entry -> {
      try {
        Bundle viewer = entry.getKey().getBundle();
        if (event.getType() != ServiceEvent.UNREGISTERING && !isScoped(service)) {
          entry
            .getValue()
            .removeIf(each -> each.getFilter() != null && isDeclaredInScope(viewer, null, each.getFilter()));
        }
        return !isVisible(service, viewer);
      } catch (IllegalStateException stopped) {
        return true;
      }
    });
  }

  List<Service> list() {
    List<Service> services = new ArrayList<>();
    for (Bundle bundle : system.getBundles()) {
      if (installations.of(bundle) == null) continue;
      try {
        ServiceReference<?>[] registered = bundle.getRegisteredServices();
        if (registered != null) for (ServiceReference<?> service : registered)
          services.add(describe(service, bundle));
      } catch (IllegalStateException uninstalled) {
        // The bundle has been uninstalled since it was listed, and its services have gone too.
      }
    }
    return services;
  }

  private Service describe(ServiceReference<?> service, Bundle provider) {
    Map<String, Object> properties = new TreeMap<>();
    for (String key : service.getPropertyKeys()) {
      Object value = Values.toJsonOrReason(service.getProperty(key));
      properties.put(key, value instanceof Map ? value.toString() : value);
    }
    properties.remove(Constants.OBJECTCLASS);
    Bundle[] users = service.getUsingBundles();
    return new Service(
      List.of((String[]) service.getProperty(Constants.OBJECTCLASS)),
      Installations.idOf(provider),
      isScoped(service),
      properties,
      users == null
        ? List.of()
        : Arrays.stream(users)
            .map(Installations::idOf)
            .filter(id -> !id.isEmpty())
            .toList()
    );
  }

  private boolean isVisible(ServiceReference<?> service, Bundle viewer) {
    Bundle provider = service.getBundle();
    return (
      !Owners.replaceEachOther(installations.ownerOf(viewer), installations.ownerOf(provider)) &&
      (!isScoped(service) || installations.canSee(viewer, provider))
    );
  }

  /** A service that the scope will publish hides the global ones already, so that no timing can bind one of those. */
  private boolean isDeclaredInScope(Bundle viewer, String name, String filter) {
    String scope = installations.scopeOf(viewer);
    return (
      scope != null &&
      installations
        .inScope(scope)
        .flatMap(member -> member.services().stream())
        .filter(declared -> isScoped(declared.properties()::get))
        .anyMatch(declared -> (name == null || declared.names().contains(name)) && matches(declared, filter))
    );
  }

  private static boolean matches(DeclaredService declared, String filter) {
    Map<String, Object> properties = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    properties.putAll(declared.properties());
    properties.put(Constants.OBJECTCLASS, declared.names());
    try {
      return filter == null || FrameworkUtil.createFilter(filter).matches(properties);
    } catch (InvalidSyntaxException refusedElsewhere) {
      return false;
    }
  }

  private boolean isScoped(ServiceReference<?> service) {
    return installations.scopeOf(service.getBundle()) != null && isScoped(service::getProperty);
  }

  /** Only Spring DM's services are scoped without saying so. */
  private static boolean isScoped(Function<String, ?> properties) {
    Object declared = properties.apply("com.springsource.service.scope");
    return declared == null
      ? properties.apply("org.springframework.osgi.bean.name") != null
      : "app".equals(declared);
  }
}
