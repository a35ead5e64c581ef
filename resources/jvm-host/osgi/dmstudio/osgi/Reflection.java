package dmstudio.osgi;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;

/** Calls the APIs that bundles bring. The host can't link to those, and each may be there in several copies. */
final class Reflection {

  private Reflection() {}

  /** Calls the public method that has this name and takes this many arguments. */
  static Object call(Object target, String name, Object... arguments) {
    Method method = find(target, name, arguments.length);
    if (method == null) throw new IllegalStateException(
      target.getClass().getName() + " has no method " + name
    );
    try {
      method.setAccessible(true);
      return method.invoke(target, arguments);
    } catch (InvocationTargetException thrown) {
      throw new IllegalStateException(thrown.getCause());
    } catch (IllegalAccessException error) {
      throw new IllegalStateException(error);
    }
  }

  static boolean has(Object target, String name, int parameters) {
    return find(target, name, parameters) != null;
  }

  private static Method find(Object target, String name, int parameters) {
    for (Method method : target.getClass().getMethods()) {
      if (method.getName().equals(name) && method.getParameterCount() == parameters) return method;
    }
    return null;
  }
}
