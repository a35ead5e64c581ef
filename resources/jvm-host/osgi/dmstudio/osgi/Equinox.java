package dmstudio.osgi;

import dmstudio.host.ContextClassLoaders;
import dmstudio.host.Core;
import dmstudio.host.Fault;
import dmstudio.host.Framework;
import dmstudio.host.Owners;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Hashtable;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.eclipse.osgi.container.Module;
import org.eclipse.osgi.report.resolution.ResolutionReport;
import org.eclipse.osgi.storage.url.reference.ReferenceInputStream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Version;
import org.osgi.framework.hooks.resolver.ResolverHookFactory;
import org.osgi.framework.wiring.BundleCapability;
import org.osgi.framework.wiring.BundleWiring;
import org.osgi.framework.wiring.FrameworkWiring;
import org.osgi.service.log.LogEntry;
import org.osgi.service.log.LogReaderService;

/** Installs what the kernel chose, from the kernel's own folders. */
public final class Equinox implements Framework {

  private final Core core;
  private final BundleContext system;
  private final Installations installations = new Installations();
  private final Services services;
  private final Contexts contexts;
  private final Configurations configurations;
  /** The context class loader that each bundle was started with, which `stop` must use too. */
  private final Map<String, ClassLoader> contextLoaders = new ConcurrentHashMap<>();

  public Equinox(Core core, Map<String, String> properties, Runnable onChange) throws BundleException {
    this.core = core;
    var framework = new org.eclipse.osgi.launch.Equinox(properties);
    framework.start();
    system = framework.getBundleContext();
    system.registerService(ResolverHookFactory.class, triggers -> new KernelWires(installations), null);
    system.getService(system.getServiceReference(LogReaderService.class)).addLogListener(this::sendToCore);
    services = Services.guard(system, installations);
    Extenders.guard(system, installations);
    contexts = new Contexts(system, onChange);
    configurations = new Configurations(system);
    configurations.open(true);
    offerToSpring(BiConsumer.class, "context-events", (BiConsumer<Bundle, Object>) contexts::onSpringEvent);
    offerToSpring(Function.class, "scopes", (Function<Bundle, Bundle>) this::contextBundleOf);
  }

  @Override
  public Platform describe() {
    List<BundleCapability> capabilities = system.getBundle().adapt(BundleWiring.class).getCapabilities(null);
    return new Platform(
      system.getBundle().getVersion().toString(),
      capabilities.stream().map(Equinox::capabilityOf).toList()
    );
  }

  @Override
  public void install(List<Installation> arriving) throws BundleException, IOException {
    List<Module> modules = new ArrayList<>();
    try {
      for (Installation installation : arriving) {
        if (installation.extension() != null) {
          Path folder = Path.of(installation.folders().get(0));
          modules.add(
            FrameworkExtensions.install(system, installation.extension(), folder).adapt(Module.class)
          );
          continue;
        }
        installations.add(installation);
        for (int part = 0; part < installation.folders().size(); part++) {
          var reference = new ReferenceInputStream(Path.of(installation.folders().get(part)).toFile());
          modules.add(
            system
              .installBundle(Installations.locationOf(installation.id(), part), reference)
              .adapt(Module.class)
          );
        }
      }
      ResolutionReport report = system.getBundle().adapt(Module.class).getContainer().resolve(modules, true);
      for (Module module : modules) {
        if (module.getState() != Module.State.INSTALLED) continue;
        throw new BundleException(report.getResolutionReportMessage(module.getCurrentRevision()));
      }
    } catch (BundleException | RuntimeException error) {
      uninstall(arriving.stream().map(Installation::id).toList());
      throw error;
    }
  }

  @Override
  public void assignDataAreas(Map<String, String> folders) {
    folders.forEach((id, folder) -> DataAreas.assign(bundleOf(id), folder));
  }

  @Override
  public void start(String id, String owner, String contextBundle) throws Exception {
    ClassLoader own = loaderOf(id);
    ClassLoader context = contextBundle == null ? own : loaderOf(contextBundle);
    if (owner != null) {
      installations.setOwner(id, owner);
      for (ClassLoader loader : List.of(own, context)) Owners.assign(loader, owner);
    } else Owners.assignShared(own, id);
    contextLoaders.put(id, context);
    Bundle bundle = bundleOf(id);
    contexts.forget(bundle);
    if (!installations.withId(id).extenderOf().isEmpty()) contexts.listenTo(bundle);
    contexts.expect(bundle, extendersOf(id).keySet());
    ContextClassLoaders.callWith(context, () -> {
      bundle.start(Bundle.START_TRANSIENT);
      return null;
    });
  }

  @Override
  public List<String> awaitContexts(String id) throws Exception {
    Map<String, Bundle> extenders = extendersOf(id);
    for (Bundle extender : extenders.values()) {
      if (extender.getState() == Bundle.ACTIVE) continue;
      throw new IllegalStateException("Its extender, " + extender.getSymbolicName() + ", is not running.");
    }
    contexts.await(bundleOf(id));
    Bundle components = extenders.get("osgi.component");
    return components == null ? List.of() : Components.failuresOf(bundleOf(id), components, system);
  }

  @Override
  public void stop(String id) throws Exception {
    Bundle bundle = bundleOf(id);
    try {
      ContextClassLoaders.callWith(contextLoaders.get(id), () -> {
        bundle.stop(Bundle.STOP_TRANSIENT);
        return null;
      });
    } finally {
      contexts.forget(bundle);
    }
  }

  @Override
  public void configure(List<Configuration> wanted) {
    configurations.set(wanted);
  }

  @Override
  public void uninstall(List<String> ids) throws BundleException {
    List<Bundle> bundles = new ArrayList<>();
    for (Bundle bundle : system.getBundles())
      if (ids.contains(Installations.idOf(bundle))) bundles.add(bundle);
    FrameworkWiring wiring = system.getBundle().adapt(FrameworkWiring.class);
    // A refresh frees the bundles' classes, but would restart a bundle that imports them dynamically.
    boolean areUnused = bundles.containsAll(wiring.getDependencyClosure(bundles));
    ids.forEach(contextLoaders::remove);
    for (Bundle bundle : bundles) bundle.uninstall();
    bundles.forEach(DataAreas::forget);
    bundles.forEach(contexts::forget);
    ids.forEach(installations::remove);
    if (areUnused && !bundles.isEmpty()) wiring.refreshBundles(bundles);
  }

  @Override
  public WebBundle webBundle(String id) {
    return new BundleForWeb(bundleOf(id), installations);
  }

  @Override
  public List<Service> services() {
    return services.list();
  }

  @Override
  public List<Wait> waits() {
    return contexts.waits();
  }

  /** `resources/ext` has the code that uses these services. Homes keep installed copies of it, so no role may change. */
  private void offerToSpring(Class<?> type, String role, Object service) {
    system.registerService(type.getName(), service, new Hashtable<>(Map.of("dmstudio.role", role)));
  }

  private Bundle contextBundleOf(Bundle member) {
    String scope = installations.scopeOf(member);
    return scope == null ? null : bundleOf(scope);
  }

  /** The extenders that create the bundle's contexts, by kind. */
  private Map<String, Bundle> extendersOf(String id) {
    Map<String, Bundle> extenders = new HashMap<>();
    installations
      .withId(id)
      .extenders()
      .forEach((kind, extender) -> {
        if (!extender.isEmpty()) extenders.put(kind, bundleOf(extender));
      });
    return extenders;
  }

  private Bundle bundleOf(String id) {
    return system.getBundle(Installations.locationOf(id, 0));
  }

  private ClassLoader loaderOf(String id) {
    return bundleOf(id).adapt(BundleWiring.class).getClassLoader();
  }

  /** Extenders report a component's failure here, in the name of its bundle. */
  private void sendToCore(LogEntry entry) {
    if (entry.getLoggerName().matches("Events\\.(Bundle|Service).*")) return;
    String level = switch (entry.getLogLevel()) {
      case ERROR -> "error";
      case WARN -> "warn";
      case AUDIT, INFO -> entry.getLoggerName().startsWith("Events.") ? "verbose" : "info";
      case DEBUG -> "debug";
      case TRACE -> "verbose";
    };
    String stack = entry.getException() == null ? "" : "\n" + Fault.stackOf(entry.getException());
    core.tell(
      "log",
      installations.ownerOf(entry.getBundle()),
      entry.getLoggerName(),
      level,
      entry.getMessage() + stack
    );
  }

  private static Capability capabilityOf(BundleCapability capability) {
    Map<String, Attribute> attributes = new HashMap<>();
    capability.getAttributes().forEach((name, value) -> {
      Collection<?> values = value instanceof Collection<?> items ? items : List.of(value);
      String type = values.stream().allMatch(Version.class::isInstance) ? "Version" : "String";
      attributes.put(
        name,
        new Attribute(type, value instanceof Collection, values.stream().map(String::valueOf).toList())
      );
    });
    return new Capability(capability.getNamespace(), attributes);
  }
}
