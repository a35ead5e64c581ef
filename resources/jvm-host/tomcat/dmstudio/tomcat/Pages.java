package dmstudio.tomcat;

import java.lang.reflect.Field;
import java.util.Map;
import org.apache.catalina.Context;
import org.apache.catalina.WebResourceRoot;
import org.apache.catalina.Wrapper;
import org.apache.jasper.Options;
import org.apache.jasper.compiler.JspRuntimeContext;
import org.apache.jasper.servlet.JspServlet;
import org.apache.jasper.servlet.JspServletWrapper;

/** Makes Tomcat see changed JSPs and static files at once. By itself it looks only every four or five seconds. */
final class Pages {

  private Pages() {}

  /** Returns false if a build has compiled the JSPs, or the application has told Jasper never to look for changes. */
  static boolean reload(Context context) throws ReflectiveOperationException {
    if (hasPrecompiledPage(context)) return false;
    WebResourceRoot resources = context.getResources();
    // Turning the cache off is the only public way to empty it.
    boolean isCaching = resources.isCachingAllowed();
    resources.setCachingAllowed(false);
    resources.setCachingAllowed(isCaching);
    for (var child : context.findChildren()) {
      if (!(((Wrapper) child).getServlet() instanceof JspServlet jasper)) continue;
      if (!((Options) read(JspServlet.class, "options", jasper)).getDevelopment()) return false;
      Object runtime = read(JspServlet.class, "rctxt", jasper);
      for (Object page : ((Map<?, ?>) read(JspRuntimeContext.class, "jsps", runtime)).values())
        ((JspServletWrapper) page).setLastModificationTest(0);
    }
    return true;
  }

  /** A JSP compiler maps each page's path to the servlet that it has made. */
  private static boolean hasPrecompiledPage(Context context) {
    for (String pattern : context.findServletMappings()) {
      if (!pattern.matches("/.*\\.jspx?")) continue;
      Wrapper servlet = (Wrapper) context.findChild(context.findServletMapping(pattern));
      if (!JspServlet.class.getName().equals(servlet.getServletClass())) return true;
    }
    return false;
  }

  private static Object read(Class<?> type, String name, Object target) throws ReflectiveOperationException {
    Field field = type.getDeclaredField(name);
    field.setAccessible(true);
    return field.get(target);
  }
}
