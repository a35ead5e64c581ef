package dmstudio.spring;

import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.wiring.BundleWiring;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.osgi.context.DelegatedExecutionOsgiBundleApplicationContext;
import org.springframework.osgi.context.event.OsgiBundleContextFailedEvent;
import org.springframework.osgi.context.support.OsgiBundleXmlApplicationContext;
import org.springframework.osgi.extender.support.DefaultOsgiApplicationContextCreator;

/** Gives each context that the extender creates the class loader that dm Server's applications expect. */
public final class ContextCreator extends DefaultOsgiApplicationContextCreator {

  @Override
  public DelegatedExecutionOsgiBundleApplicationContext createApplicationContext(BundleContext bundleContext)
    throws Exception {
    Bundle bundle = bundleContext.getBundle();
    try {
      DelegatedExecutionOsgiBundleApplicationContext context = super.createApplicationContext(bundleContext);
      if (context instanceof DefaultResourceLoader resources) {
        ClassLoader own = bundle.adapt(BundleWiring.class).getClassLoader();
        resources.setClassLoader(new ContextLoader(own, context.getClassLoader(), bundleContext));
      }
      return context;
    } catch (Exception error) {
      // The extender only logs this failure, and the deployment would wait for the context in vain.
      Server.report(
        bundle,
        new OsgiBundleContextFailedEvent(new OsgiBundleXmlApplicationContext(), bundle, error)
      );
      throw error;
    }
  }
}
