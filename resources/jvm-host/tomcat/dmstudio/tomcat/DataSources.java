package dmstudio.tomcat;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.naming.NamingException;
import javax.sql.DataSource;
import org.apache.catalina.core.StandardContext;
import org.apache.tomcat.util.descriptor.web.ContextResource;
import org.apache.tomcat.util.descriptor.web.ContextResourceLink;

/**
 * A started application's JNDI data sources. Tomcat finds most faults in one only when a request first asks for a
 * connection. No connection is opened here.
 */
final class DataSources {

  private final Map<String, Object> working = new LinkedHashMap<>();
  private final List<String> faults = new ArrayList<>();
  private final StandardContext context;

  /** Call under the application's class loader. */
  DataSources(StandardContext context) {
    this.context = context;
    if (context.getNamingContextListener() == null) return;
    for (ContextResource resource : context.getNamingResources().findResources()) {
      String fault = DataSource.class.getName().equals(resource.getType()) ? check(resource) : null;
      if (fault != null) faults.add("'" + resource.getName() + "' " + fault);
    }
    for (ContextResourceLink link : context.getNamingResources().findResourceLinks()) {
      faults.add(
        "'" + link.getName() + "' is a <ResourceLink>, and there is no server.xml for it to lead to."
      );
    }
  }

  /** By JNDI name. */
  Map<String, Object> working() {
    return working;
  }

  List<String> faults() {
    return faults;
  }

  /** Returns the end of a sentence about the fault, or null. */
  private String check(ContextResource resource) {
    if (resource.getLookupName() != null && !resource.getLookupName().isEmpty()) return null;
    if (resource.getProperty("factory") == null && resource.getProperty("url") == null) {
      return "has no url in any context.xml.";
    }
    if (resource.getProperty("driverClassName") instanceof String driver && !canLoad(driver)) {
      return "needs the driver " + driver + ", which is in neither WEB-INF/lib nor the home's lib.";
    }
    try {
      // Each lookup of a resource that is not a singleton would make a pool that nobody closes.
      if (resource.getSingleton()) working.put(resource.getName(), lookUp(resource.getName()));
      return null;
    } catch (NamingException error) {
      return "can't be made: " + (error.getRootCause() == null ? error.getMessage() : error.getRootCause());
    }
  }

  private Object lookUp(String name) throws NamingException {
    return context.getNamingContextListener().getEnvContext().lookup(name);
  }

  private boolean canLoad(String className) {
    try {
      context.getLoader().getClassLoader().loadClass(className);
      return true;
    } catch (ClassNotFoundException | LinkageError missing) {
      return false;
    }
  }
}
