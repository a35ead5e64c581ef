package dmstudio.tomcat;

import dmstudio.host.ContextClassLoaders;
import dmstudio.host.Core;
import dmstudio.host.ExclusiveUses;
import dmstudio.host.Framework.WebBundle;
import dmstudio.host.Owners;
import dmstudio.host.WebContainer;
import java.io.File;
import java.net.MalformedURLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.catalina.Context;
import org.apache.catalina.Lifecycle;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.Service;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.core.JreMemoryLeakPreventionListener;
import org.apache.catalina.core.StandardContext;
import org.apache.catalina.core.StandardEngine;
import org.apache.catalina.core.StandardHost;
import org.apache.catalina.core.StandardServer;
import org.apache.catalina.core.StandardService;
import org.apache.catalina.loader.WebappLoader;
import org.apache.catalina.startup.Constants;
import org.apache.catalina.startup.ContextConfig;
import org.apache.catalina.startup.Tomcat;
import org.apache.catalina.webresources.TomcatURLStreamHandlerFactory;
import org.apache.tomcat.util.descriptor.web.ApplicationParameter;
import org.apache.tomcat.util.modeler.Registry;

/**
 * Gives each web application a Tomcat service of its own, port included. So two revisions can share a context
 * path, and no path leads from one application to another. This package is compiled for each Tomcat, with
 * `javax` for `jakarta` in Tomcat 9.
 */
public final class Container implements WebContainer {

  private static final String HOST = "localhost";
  private static final String DATA_FOLDER = "dm.data.dir";

  private final Core core;
  private final ExclusiveUses uses;
  private final StandardServer server = new StandardServer();
  private final ApplicationMBeans mbeans = new ApplicationMBeans();
  private final Map<String, Service> services = new ConcurrentHashMap<>();

  public Container(Core core, ExclusiveUses uses) throws LifecycleException {
    this.core = core;
    this.uses = uses;
    // A JVM has one URL handler factory, which is Equinox's. Unpacked applications don't need Tomcat's.
    TomcatURLStreamHandlerFactory.disable();
    // Tomcat would name its beans after each revision's service, so `ApplicationMBeans` registers them.
    Registry.disableRegistry();
    Preloading.begin(mbeans);
    System.getProperties().putIfAbsent("java.naming.factory.url.pkgs", "org.apache.naming");
    System.getProperties().putIfAbsent(
      "java.naming.factory.initial",
      "org.apache.naming.java.javaURLContextFactory"
    );
    File base = new File(System.getProperty("catalina.base"));
    server.setCatalinaBase(base);
    server.setCatalinaHome(base);
    server.setPort(-1);
    server.addLifecycleListener(new JreMemoryLeakPreventionListener());
    server.start();
  }

  @Override
  public Started deploy(WebApplication application, WebBundle bundle) throws Exception {
    ParentLoader parent = new ParentLoader(getClass().getClassLoader(), bundle, application.isWar());
    Owners.assign(parent, application.owner());
    StandardHost host = new StandardHost();
    Connector connector = Connectors.create(application);
    Service service = serviceFor(application, host, connector);
    services.put(application.id(), service);
    // Start under Tomcat's loader, so that its shared threads don't inherit an application's.
    ContextClassLoaders.callWith(getClass().getClassLoader(), () -> {
      service.start();
      return null;
    });
    StandardContext context = contextFor(application, parent, bundle);
    if (application.sessionsOf() != null) SharedSessions.offerTo(context, core, application.sessionsOf());
    else MovingManager.offerTo(context, application.sessionFile());
    offerDataFolder(context, application.dataFolder());
    // By this event the application's own code has stopped, and its loader can still load classes.
    context.addLifecycleListener(event -> {
      if (event.getType().equals(Lifecycle.CONFIGURE_STOP_EVENT)) uses.release(
        context.getLoader().getClassLoader()
      );
    });
    try (StartErrors errors = new StartErrors()) {
      ContextClassLoaders.callWith(parent, () ->
        errors.explain(() -> host.addChild(context), () -> context.getState().isAvailable())
      );
      return ContextClassLoaders.callWith(context.getLoader().getClassLoader(), () -> {
        DataSources dataSources = new DataSources(context);
        mbeans.register(context, connector, dataSources.working());
        return new Started(connector.getLocalPort(), dataSources.faults());
      });
    } catch (Exception | LinkageError error) {
      undeploy(application.id());
      throw error;
    }
  }

  @Override
  public boolean reloadPages(String id) throws Exception {
    Service service = services.get(id);
    return (
      service != null && Pages.reload((Context) service.getContainer().findChild(HOST).findChildren()[0])
    );
  }

  @Override
  public void undeploy(String id) throws Exception {
    Service service = services.remove(id);
    if (service == null) return;
    ContextClassLoaders.callWith(getClass().getClassLoader(), () -> {
      service.stop();
      service.destroy();
      return null;
    });
  }

  private static void offerDataFolder(StandardContext context, String folder) {
    ApplicationParameter parameter = new ApplicationParameter();
    parameter.setName(DATA_FOLDER);
    parameter.setValue(folder);
    context.addApplicationParameter(parameter);
    context.addServletContainerInitializer(
      (classes, servlets) -> servlets.setAttribute(DATA_FOLDER, folder),
      null
    );
  }

  private Service serviceFor(WebApplication application, StandardHost host, Connector connector) {
    host.setName(HOST);
    host.setCreateDirs(false);
    host.setFailCtxIfServletStartFails(true);
    StandardEngine engine = new StandardEngine();
    engine.setName(application.id());
    engine.setDefaultHost(HOST);
    if (!application.jvmRoute().isEmpty()) engine.setJvmRoute(application.jvmRoute());
    engine.setRealm(new CoreRealm(core));
    engine.getPipeline().addValve(new ProxyValve(application, core));
    engine.addChild(host);
    StandardService service = new StandardService();
    service.setName(application.id());
    // The service is not added to the server, which would stop it under a lock that a hang would keep.
    service.setServer(server);
    service.setContainer(engine);
    service.addConnector(connector);
    return service;
  }

  private static StandardContext contextFor(WebApplication application, ParentLoader parent, WebBundle bundle)
    throws MalformedURLException {
    StandardContext context = new StandardContext();
    context.setPath(application.contextPath().equals("/") ? "" : application.contextPath());
    context.setDocBase(application.documentRoot());
    context.setWorkDir(application.workFolder());
    context.setParentClassLoader(parent);
    // The threads that would hold such references end with the service.
    context.setClearReferencesThreadLocals(false);
    context.setClearReferencesRmiTargets(false);
    context.setDefaultContextXml(application.defaultContextXml());
    File own = new File(application.documentRoot(), "META-INF/context.xml");
    if (own.isFile()) context.setConfigFile(own.toURI().toURL());

    WebappLoader loader = new WebappLoader();
    loader.setLoaderClass(ApplicationLoader.class.getName());
    // A bundle's classes come from its own loader, so that its activator and its servlets share them.
    loader.setDelegate(bundle != null);
    context.setLoader(loader);
    TagLibraryScanner scanner = new TagLibraryScanner(
      bundle == null ? List.of() : bundle.folders(),
      application.libraries()
    );
    context.setJarScanner(scanner);

    ContextConfig config = new ContextConfig() {
      /** Tomcat would delete the work folder, from which the core first takes the compiled pages. */
      @Override
      protected synchronized void destroy() {}
    };
    String defaults = application.defaultWebXml();
    config.setDefaultWebXml(defaults == null ? Constants.NoDefaultWebXml : defaults);
    context.addLifecycleListener(event -> {
      if (!event.getType().equals(Lifecycle.BEFORE_START_EVENT)) return;
      if (defaults == null) Tomcat.initWebappDefaults(context);
      else Tomcat.addDefaultMimeTypeMappings(context);
    });
    context.addLifecycleListener(config);
    if (bundle != null) {
      context.addLifecycleListener(event -> {
        if (!event.getType().equals(Lifecycle.CONFIGURE_START_EVENT)) return;
        scanner.addTagFiles(context.getResources());
        if (application.springModule() != null) GeneratedWebXml.applyTo(context, application.springModule());
      });
      context.addServletContainerInitializer((classes, servlets) -> {
        servlets.setAttribute("osgi-bundlecontext", bundle.context());
        servlets.setAttribute(
          "org.springframework.osgi.web.org.osgi.framework.BundleContext",
          bundle.context()
        );
      }, null);
    }
    return context;
  }
}
