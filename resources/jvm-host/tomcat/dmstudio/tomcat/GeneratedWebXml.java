package dmstudio.tomcat;

import dmstudio.host.WebContainer.FilterMapping;
import dmstudio.host.WebContainer.SpringModule;
import java.util.List;
import org.apache.catalina.Context;
import org.apache.catalina.Wrapper;
import org.apache.tomcat.util.descriptor.web.FilterDef;
import org.apache.tomcat.util.descriptor.web.FilterMap;

/** Adds what dm Server wrote into a web module's web.xml. Where the module's own web.xml has a say, it wins. */
final class GeneratedWebXml {

  private static final String LISTENER = "org.springframework.web.context.ContextLoaderListener";
  private static final String DISPATCHER = "module-dispatcher";
  /** The servlets of the default web.xml, whose patterns the dispatcher may take. */
  private static final List<String> DEFAULT_SERVLETS = List.of("default", "jsp");

  private GeneratedWebXml() {}

  /** Call once the web.xml files have been read. */
  static void applyTo(Context context, SpringModule module) {
    addRootContext(context, module.contextLocations());
    addDispatcher(context, module.urlPatterns());
    for (FilterMapping filter : module.filters()) addFilter(context, filter);
  }

  /** The module's own listeners come second, so that they find the context. */
  private static void addRootContext(Context context, List<String> locations) {
    List<String> own = List.of(context.findApplicationListeners());
    if (own.contains(LISTENER)) return;
    own.forEach(context::removeApplicationListener);
    context.addApplicationListener(LISTENER);
    own.forEach(context::addApplicationListener);
    addParameter(
      context,
      "contextClass",
      "com.springsource.server.web.dm.ServerOsgiBundleXmlWebApplicationContext"
    );
    addParameter(context, "contextConfigLocation", String.join(",", locations));
  }

  private static void addParameter(Context context, String name, String value) {
    if (context.findParameter(name) == null) context.addParameter(name, value);
  }

  /** The dispatcher has no context of its own, and finds its controllers in the module's. */
  private static void addDispatcher(Context context, List<String> patterns) {
    Wrapper servlet = context.createWrapper();
    servlet.setName(DISPATCHER);
    servlet.setServletClass("org.springframework.web.servlet.DispatcherServlet");
    servlet.addInitParameter(
      "contextAttribute",
      "org.springframework.web.context.WebApplicationContext.ROOT"
    );
    servlet.setLoadOnStartup(1);
    context.addChild(servlet);
    for (String pattern : patterns) {
      String holder = context.findServletMapping(pattern);
      if (holder == null || DEFAULT_SERVLETS.contains(holder)) context.addServletMapping(pattern, DISPATCHER);
    }
  }

  /** A filter is the bean of the same name. */
  private static void addFilter(Context context, FilterMapping filter) {
    if (context.findFilterDef(filter.name()) == null) {
      FilterDef definition = new FilterDef();
      definition.setFilterName(filter.name());
      definition.setFilterClass("org.springframework.web.filter.DelegatingFilterProxy");
      definition.addInitParameter("targetFilterLifecycle", Boolean.toString(filter.hasLifecycle()));
      context.addFilterDef(definition);
    }
    FilterMap mapping = new FilterMap();
    mapping.setFilterName(filter.name());
    filter.urlPatterns().forEach(mapping::addURLPattern);
    filter.dispatchers().forEach(mapping::setDispatcher);
    context.addFilterMap(mapping);
  }
}
