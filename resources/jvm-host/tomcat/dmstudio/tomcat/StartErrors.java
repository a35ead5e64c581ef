package dmstudio.tomcat;

import java.util.function.BooleanSupplier;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** Keeps the first logged reason why an application fails to start, since Tomcat doesn't throw it. */
final class StartErrors extends Handler implements AutoCloseable {

  private final Logger tomcat = Logger.getLogger("org.apache");
  private final Thread starter = Thread.currentThread();
  private LogRecord first;

  Void explain(Runnable start, BooleanSupplier hasStarted) {
    tomcat.addHandler(this);
    try {
      start.run();
    } catch (RuntimeException thrown) {
      if (first == null) throw thrown;
    }
    if (hasStarted.getAsBoolean()) return null;
    throw first == null
      ? new IllegalStateException("Tomcat did not say why.")
      : new IllegalStateException(first.getMessage(), first.getThrown());
  }

  @Override
  public void publish(LogRecord record) {
    if (first == null && Thread.currentThread() == starter && record.getLevel() == Level.SEVERE) first =
      record;
  }

  @Override
  public void flush() {}

  @Override
  public void close() {
    tomcat.removeHandler(this);
  }
}
