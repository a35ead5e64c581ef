package com.springsource.server.web.dm;

import dmstudio.spring.ContextLoader;
import dmstudio.spring.Server;
import java.io.IOException;
import javax.servlet.ServletContext;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ApplicationEvent;
import org.springframework.core.io.Resource;
import org.springframework.osgi.service.importer.event.OsgiServiceDependencyEvent;
import org.springframework.osgi.web.context.support.OsgiBundleXmlWebApplicationContext;
import org.springframework.web.context.support.ServletContextResource;
import org.springframework.web.context.support.ServletContextResourcePatternResolver;
import org.springframework.web.context.support.WebApplicationContextUtils;

/** A web application's Spring context that can use OSGi services. A location with no prefix is a web resource. */
public class ServerOsgiBundleXmlWebApplicationContext extends OsgiBundleXmlWebApplicationContext {

  @Override
  public void setServletContext(ServletContext servletContext) {
    super.setServletContext(servletContext);
    if (getClassLoader() instanceof ContextLoader) return;
    ClassLoader web = Thread.currentThread().getContextClassLoader();
    setClassLoader(new ContextLoader(web, getClassLoader(), getBundleContext()));
  }

  @Override
  public Resource getResource(String location) {
    return hasPrefix(location)
      ? super.getResource(location)
      : new ServletContextResource(getServletContext(), location);
  }

  @Override
  public Resource[] getResources(String pattern) throws IOException {
    if (hasPrefix(pattern)) return super.getResources(pattern);
    return new ServletContextResourcePatternResolver(getServletContext()).getResources(pattern);
  }

  /** Spring DM is older than the `application` scope and the beans that stand for the servlet context. */
  @Override
  protected void postProcessBeanFactory(ConfigurableListableBeanFactory beanFactory) {
    super.postProcessBeanFactory(beanFactory);
    WebApplicationContextUtils.registerWebApplicationScopes(beanFactory, getServletContext());
    WebApplicationContextUtils.registerEnvironmentBeans(beanFactory, getServletContext(), getServletConfig());
  }

  /** No extender watches this context, so it tells the server itself when it waits for a service. */
  @Override
  public void publishEvent(ApplicationEvent event) {
    if (event instanceof OsgiServiceDependencyEvent) Server.report(getBundle(), event);
    super.publishEvent(event);
  }

  private static boolean hasPrefix(String location) {
    return location.matches("[\\w*]+:.*");
  }
}
