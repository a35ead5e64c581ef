package dmstudio.host;

import java.util.concurrent.Callable;

public final class ContextClassLoaders {

  private ContextClassLoaders() {}

  /** Runs `work` with this context loader. Threads that it starts inherit the loader, and so its owner. */
  public static <T> T callWith(ClassLoader contextLoader, Callable<T> work) throws Exception {
    Thread thread = Thread.currentThread();
    ClassLoader earlier = thread.getContextClassLoader();
    thread.setContextClassLoader(contextLoader);
    try {
      return work.call();
    } finally {
      thread.setContextClassLoader(earlier);
    }
  }
}
