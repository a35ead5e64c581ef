package dmstudio.spring;

import java.util.function.BiConsumer;
import java.util.function.Function;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;

/** Calls into the JVM host. A bundle can't import the host's classes, so its services have the JDK's interfaces. */
public final class Server {

  private Server() {}

  /** Tells the host of an event of Spring DM that the extender does not pass on. */
  @SuppressWarnings("unchecked")
  public static void report(Bundle bundle, Object event) {
    service(BiConsumer.class, "context-events").accept(bundle, event);
  }

  /** The synthetic context bundle of the bundle's scope, or null if it has no scope. */
  @SuppressWarnings("unchecked")
  static Bundle scopeOf(Bundle bundle) {
    return (Bundle) service(Function.class, "scopes").apply(bundle);
  }

  private static <T> T service(Class<T> type, String role) {
    BundleContext context = FrameworkUtil.getBundle(Server.class).getBundleContext();
    try {
      return context.getService(
        context
          .getServiceReferences(type, "(dmstudio.role=" + role + ")")
          .iterator()
          .next()
      );
    } catch (InvalidSyntaxException impossible) {
      throw new IllegalArgumentException(role, impossible);
    }
  }
}
