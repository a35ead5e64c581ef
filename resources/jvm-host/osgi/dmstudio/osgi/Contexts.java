package dmstudio.osgi;

import static dmstudio.osgi.Reflection.call;

import dmstudio.host.Framework.Wait;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;

/** Follows the contexts that Spring DM and Blueprint create after a bundle's start has returned. */
final class Contexts {

  private static final String SPRING = "spring.dm";
  private static final String BLUEPRINT = "osgi.blueprint";
  /** The types of a BlueprintEvent. */
  private static final int CREATING = 1,
    CREATED = 2,
    FAILURE = 5,
    GRACE_PERIOD = 6;

  private record Context(Bundle bundle, String kind) {}

  private final BundleContext system;
  private final Runnable onChange;
  private final Map<Context, CompletableFuture<Void>> outcomes = new ConcurrentHashMap<>();
  /** The filters of the services that each context waits for. */
  private final Map<Context, Set<String>> waits = new ConcurrentHashMap<>();
  private final Map<Bundle, List<ServiceRegistration<?>>> listeners = new ConcurrentHashMap<>();

  Contexts(BundleContext system, Runnable onChange) {
    this.system = system;
    this.onChange = onChange;
  }

  /** Call before an extender starts, so that none of its events is missed. */
  void listenTo(Bundle extender) {
    Map<String, Consumer<Object>> handlers = Map.of(
      "org.springframework.osgi.context.event.OsgiBundleApplicationContextListener",
      this::onExtenderEvent,
      "org.eclipse.gemini.blueprint.context.event.OsgiBundleApplicationContextListener",
      this::onExtenderEvent,
      "org.osgi.service.blueprint.container.BlueprintListener",
      this::onBlueprintEvent
    );
    List<ServiceRegistration<?>> registrations = new ArrayList<>();
    handlers.forEach((name, handler) -> {
      try {
        registrations.add(system.registerService(name, listenerOf(extender.loadClass(name), handler), null));
      } catch (ClassNotFoundException ofAnotherExtender) {
        // Each extender has one or two of these interfaces.
      }
    });
    listeners.put(extender, registrations);
  }

  /** Call before the bundle starts. Declarative Services has done its work by the time a start returns. */
  void expect(Bundle bundle, Collection<String> kinds) {
    for (String kind : List.of(SPRING, BLUEPRINT)) {
      if (kinds.contains(kind)) outcomes.put(new Context(bundle, kind), new CompletableFuture<>());
    }
  }

  /** Returns once the bundle's contexts are up, and throws the cause of one that failed. */
  void await(Bundle bundle) throws Exception {
    try {
      for (var outcome : outcomes.entrySet())
        if (outcome.getKey().bundle() == bundle) outcome.getValue().get();
    } catch (ExecutionException failed) {
      throw failed.getCause() instanceof Exception cause ? cause : failed;
    }
  }

  /** Call when the bundle has stopped. */
  void forget(Bundle bundle) {
    for (String kind : List.of(SPRING, BLUEPRINT)) {
      Context context = new Context(bundle, kind);
      waits.remove(context);
      fail(context, new IllegalStateException("The bundle was stopped."));
      outcomes.remove(context);
    }
    List<ServiceRegistration<?>> registrations = listeners.remove(bundle);
    if (registrations != null) registrations.forEach(ServiceRegistration::unregister);
  }

  List<Wait> waits() {
    List<Wait> all = new ArrayList<>();
    waits.forEach((context, filters) ->
      filters.forEach(filter -> all.add(new Wait(Installations.idOf(context.bundle()), filter)))
    );
    return all;
  }

  /** The events are told apart by their simple names, which Spring DM and Gemini share. */
  void onSpringEvent(Bundle bundle, Object event) {
    Context context = new Context(bundle, SPRING);
    switch (event.getClass().getSimpleName()) {
      case "OsgiBundleContextRefreshedEvent" -> succeed(context);
      case "OsgiBundleContextFailedEvent" -> fail(context, (Throwable) call(event, "getFailureCause"));
      case "BootstrappingDependencyEvent" -> onSpringEvent(bundle, call(event, "getDependencyEvent"));
      case "OsgiServiceDependencyWaitStartingEvent" -> waitsOf(context).add(filterOf(event));
      case "OsgiServiceDependencyWaitEndedEvent", "OsgiServiceDependencyWaitTimedOutEvent" -> waitsOf(
        context
      ).remove(filterOf(event));
      default -> {
      }
    }
    onChange.run();
  }

  private void onExtenderEvent(Object event) {
    onSpringEvent((Bundle) call(event, "getBundle"), event);
  }

  private void onBlueprintEvent(Object event) {
    Context context = new Context((Bundle) call(event, "getBundle"), BLUEPRINT);
    switch ((int) call(event, "getType")) {
      case CREATED -> succeed(context);
      case FAILURE -> fail(context, (Throwable) call(event, "getCause"));
      case CREATING -> waits.remove(context);
      case GRACE_PERIOD -> waits.put(context, Set.copyOf(List.of((String[]) call(event, "getDependencies"))));
      default -> {
      }
    }
    onChange.run();
  }

  private void succeed(Context context) {
    waits.remove(context);
    CompletableFuture<Void> outcome = outcomes.get(context);
    if (outcome != null) outcome.complete(null);
  }

  /** An extender that gives up waiting does not say what for. */
  private void fail(Context context, Throwable cause) {
    Set<String> awaited = waits.remove(context);
    CompletableFuture<Void> outcome = outcomes.get(context);
    if (outcome == null) return;
    boolean hasWaited = awaited != null && !awaited.isEmpty();
    outcome.completeExceptionally(
      hasWaited || cause == null
        ? new IllegalStateException("It gave up waiting for a service: " + awaited)
        : cause
    );
  }

  private Set<String> waitsOf(Context context) {
    return waits.computeIfAbsent(context, none -> new ConcurrentSkipListSet<>());
  }

  private static String filterOf(Object event) {
    return call(call(event, "getServiceDependency"), "getServiceFilter").toString();
  }

  private static Object listenerOf(Class<?> type, Consumer<Object> handler) {
    return Proxy.newProxyInstance(
      type.getClassLoader(),
      new Class<?>[] { type },
      (proxy, method, arguments) -> {
        if (method.getName().equals("equals")) return proxy == arguments[0];
        if (method.getDeclaringClass() == Object.class) return method.invoke(handler, arguments);
        handler.accept(arguments[0]);
        return null;
      }
    );
  }
}
