package dmstudio.host;

import java.lang.reflect.Field;
import java.nio.channels.FileLock;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * Does for a stopped web application what the end of its process would. Many never close their embedded
 * database or their port, and no later revision could start while those stay open.
 */
final class Leftovers {

  private static final Logger LOG = Logger.getLogger(Leftovers.class.getName());
  private static final long HOOK_MILLIS = 2000;
  /** An embedded database writes its last commits in the background, within about a second. */
  private static final long FLUSH_MILLIS = 1200;

  private Leftovers() {}

  static void close(List<AutoCloseable> resources, ClassLoader loader) {
    LOG.warning(
      "The application has stopped with a port or a file lock still open, so the server closes that."
    );
    try {
      runShutdownHooksOf(loader);
      if (resources.stream().anyMatch(each -> each instanceof FileLock lock && lock.isValid())) Thread.sleep(
        FLUSH_MILLIS
      );
    } catch (ReflectiveOperationException | InterruptedException | RuntimeException error) {
      LOG.log(Level.FINE, "The application's shutdown hooks did not finish.", error);
    }
    for (AutoCloseable each : resources) {
      try {
        // Releasing only the lock would let the stopped code write beside its successor.
        (each instanceof FileLock lock ? lock.acquiredBy() : each).close();
      } catch (Exception error) {
        LOG.log(Level.WARNING, "A port or a file could not be closed.", error);
      }
    }
  }

  private static void runShutdownHooksOf(ClassLoader loader)
    throws ReflectiveOperationException, InterruptedException {
    Class<?> registry = Class.forName("java.lang.ApplicationShutdownHooks");
    Field field = registry.getDeclaredField("hooks");
    field.setAccessible(true);
    List<Thread> hooks;
    synchronized (registry) {
      hooks = ((Map<?, ?>) field.get(null))
        .keySet()
        .stream()
        .map(Thread.class::cast)
        .filter(hook -> hook.getClass().getClassLoader() == loader || hook.getContextClassLoader() == loader)
        .toList();
    }
    for (Thread hook : hooks) if (Runtime.getRuntime().removeShutdownHook(hook)) hook.start();
    long deadline = System.currentTimeMillis() + HOOK_MILLIS;
    for (Thread hook : hooks) hook.join(Math.max(1, deadline - System.currentTimeMillis()));
  }
}
