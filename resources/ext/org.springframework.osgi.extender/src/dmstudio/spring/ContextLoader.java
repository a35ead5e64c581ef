package dmstudio.spring;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.IllegalClassFormatException;
import java.net.URL;
import java.util.ArrayList;
import java.util.List;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.hooks.weaving.WeavingHook;
import org.osgi.framework.hooks.weaving.WovenClass;
import org.osgi.framework.wiring.BundleWiring;

/** Loads a context's beans: from its bundle, else from all that its scope exports, else from Spring itself. */
public final class ContextLoader extends ClassLoader {

  static {
    registerAsParallelCapable();
  }

  private final ClassLoader proxies;
  private final BundleContext context;
  /** Null outside a PAR or a scoped plan. */
  private final Bundle scope;
  private final List<ClassLoader> fallbacks = new ArrayList<>();

  /** `proxies` is the loader that Spring DM made for the context, which sees the classes that proxies need. */
  public ContextLoader(ClassLoader own, ClassLoader proxies, BundleContext context) {
    super(own);
    this.proxies = proxies;
    this.context = context;
    this.scope = Server.scopeOf(context.getBundle());
    if (scope != null) fallbacks.add(scope.adapt(BundleWiring.class).getClassLoader());
    fallbacks.add(ContextLoader.class.getClassLoader());
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    for (ClassLoader fallback : fallbacks) {
      try {
        return fallback.loadClass(name);
      } catch (ClassNotFoundException notThere) {
        // The last loader's own exception names the bundle.
      }
    }
    return proxies.loadClass(name);
  }

  @Override
  protected URL findResource(String name) {
    return scope == null ? null : scope.getResource(name);
  }

  /**
   * Spring's load-time weaver finds this method by its name. The transformer gets the classes that the bundle, or any
   * member of its scope, loads from now until the bundle stops.
   */
  public void addTransformer(ClassFileTransformer transformer) {
    Bundle own = context.getBundle();
    WeavingHook hook = woven -> {
      Bundle definer = woven.getBundleWiring().getBundle();
      if (definer.equals(own) || (scope != null && scope.equals(Server.scopeOf(definer)))) weave(
        woven,
        transformer
      );
    };
    context.registerService(WeavingHook.class, hook, null);
  }

  private static void weave(WovenClass woven, ClassFileTransformer transformer) {
    try {
      byte[] bytes = transformer.transform(
        woven.getBundleWiring().getClassLoader(),
        woven.getClassName().replace('.', '/'),
        null,
        woven.getProtectionDomain(),
        woven.getBytes()
      );
      if (bytes == null) return;
      woven.setBytes(bytes);
      // Woven code calls its weaver's runtime, whose packages the author had no reason to import.
      woven
        .getDynamicImports()
        .add("org.aspectj.*,org.eclipse.persistence.*,org.hibernate.*,org.apache.openjpa.*");
    } catch (IllegalClassFormatException error) {
      throw new ClassFormatError("Cannot weave " + woven.getClassName() + ": " + error.getMessage());
    }
  }
}
