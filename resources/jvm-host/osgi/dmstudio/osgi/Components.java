package dmstudio.osgi;

import static dmstudio.osgi.Reflection.call;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;

/** Asks Declarative Services about a bundle's components, since it only logs their failures. */
final class Components {

  private static final String RUNTIME = "org.osgi.service.component.runtime.ServiceComponentRuntime";
  /** The state of a ComponentConfigurationDTO. */
  private static final int FAILED_ACTIVATION = 16;

  private Components() {}

  /** A sentence for each component that failed to activate. Releases before 1.4 don't tell. */
  static List<String> failuresOf(Bundle bundle, Bundle extender, BundleContext system)
    throws ReflectiveOperationException {
    List<String> failures = new ArrayList<>();
    ServiceReference<?>[] services = extender.getRegisteredServices();
    for (ServiceReference<?> service : services == null ? new ServiceReference<?>[0] : services) {
      if (!List.of((String[]) service.getProperty("objectClass")).contains(RUNTIME)) continue;
      Object runtime = system.getService(service);
      Object bundles = new Bundle[] { bundle };
      for (Object component : (Collection<?>) call(runtime, "getComponentDescriptionDTOs", bundles)) {
        for (Object instance : (Collection<?>) call(runtime, "getComponentConfigurationDTOs", component)) {
          if (!field(instance, "state").equals(FAILED_ACTIVATION)) continue;
          String cause = String.valueOf(field(instance, "failure")).lines().findFirst().orElse("");
          failures.add("'" + field(component, "name") + "' threw " + cause);
        }
      }
      system.ungetService(service);
    }
    return failures;
  }

  private static Object field(Object dto, String name) throws ReflectiveOperationException {
    return dto.getClass().getField(name).get(dto);
  }
}
