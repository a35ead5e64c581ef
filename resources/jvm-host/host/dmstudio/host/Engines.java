package dmstudio.host;

import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Equinox and the Tomcats. Each has a class loader of its own, and is started on first use. */
final class Engines {

  /** The Tomcat whose API bundles get, by the first word of its packages. */
  private static final Map<String, String> EXPORTED_TOMCATS = Map.of(
    "javax",
    "tomcat9",
    "jakarta",
    "tomcat10"
  );

  private final Main.Settings settings;
  private final Core core;
  private final ExclusiveUses uses;
  private final ClassLoader shared = new Shared();
  private final Map<String, TomcatLoader> tomcatLoaders = new HashMap<>();
  private final Map<String, WebContainer> tomcats = new HashMap<>();
  private volatile Framework framework;
  /** Runs when the framework has news that should not wait for the next look at it. */
  volatile Runnable onChange = () -> {};

  Engines(Main.Settings settings, Core core, ExclusiveUses uses) throws MalformedURLException {
    this.settings = settings;
    this.core = core;
    this.uses = uses;
    for (var tomcat : settings.tomcats().entrySet()) {
      tomcatLoaders.put(tomcat.getKey(), new TomcatLoader(urlsOf(tomcat.getValue()), shared));
    }
  }

  Optional<Framework> frameworkIfStarted() {
    return Optional.ofNullable(framework);
  }

  synchronized Framework framework() throws Exception {
    if (framework != null) return framework;
    ClassLoader loader = new URLClassLoader(urlsOf(settings.framework()), shared) {
      /** The system bundle exports the containers' APIs, so it must load the very classes that they do. */
      @Override
      protected Class<?> findClass(String name) throws ClassNotFoundException {
        String tomcat = EXPORTED_TOMCATS.get(name.substring(0, Math.max(0, name.indexOf('.'))));
        return tomcat == null ? super.findClass(name) : tomcatLoaders.get(tomcat).loadClass(name);
      }
    };
    DataAreaPatch.applyTo(loader);
    framework = create(
      loader,
      "dmstudio.osgi.Equinox",
      Framework.class,
      core,
      settings.frameworkProperties(),
      (Runnable) () -> onChange.run()
    );
    return framework;
  }

  synchronized WebContainer tomcat(String name) throws Exception {
    if (!tomcats.containsKey(name)) {
      ClassLoader loader = tomcatLoaders.get(name);
      tomcats.put(name, create(loader, "dmstudio.tomcat.Container", WebContainer.class, core, uses));
    }
    return tomcats.get(name);
  }

  void addLibraries(String tomcat, List<String> files) throws MalformedURLException {
    tomcatLoaders.get(tomcat).addLibraries(urlsOf(files));
  }

  /** Calls the one constructor of a class that the host itself can't see. */
  private static <T> T create(ClassLoader loader, String name, Class<T> type, Object... arguments)
    throws Exception {
    return ContextClassLoaders.callWith(loader, () ->
      type.cast(loader.loadClass(name).getConstructors()[0].newInstance(arguments))
    );
  }

  private static URL[] urlsOf(List<String> files) throws MalformedURLException {
    URL[] urls = new URL[files.size()];
    for (int index = 0; index < urls.length; index++) urls[index] = Path.of(files.get(index)).toUri().toURL();
    return urls;
  }

  /** The host as applications see it: its classes and SLF4J, but not its other libraries or resources. */
  private static final class Shared extends ClassLoader {

    static {
      registerAsParallelCapable();
    }

    Shared() {
      super(getPlatformClassLoader());
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      if (name.startsWith("dmstudio.host.") || name.startsWith("org.slf4j.")) return Class.forName(name);
      throw new ClassNotFoundException(name);
    }
  }
}
