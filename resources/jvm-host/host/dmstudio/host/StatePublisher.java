package dmstudio.host;

import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Tells the core what is in the JVM, whenever that has changed. */
final class StatePublisher {

  record State(
    List<MBeans.Listed> mbeans,
    List<Framework.Service> services,
    List<Framework.Wait> waits,
    List<Threads.Stack> deadlocked
  ) {}

  private final Core core;
  private final Supplier<State> reader;
  private final ScheduledExecutorService watch = Executors.newSingleThreadScheduledExecutor(work ->
    new Thread(work, Core.THREAD_NAME + " watch")
  );
  private State lastSent;

  StatePublisher(Core core, Supplier<State> reader) {
    this.core = core;
    this.reader = reader;
  }

  /** Polls, since neither a deadlock nor the use of a service has an event. */
  void start() {
    watch.scheduleWithFixedDelay(this::publish, 0, 1, TimeUnit.SECONDS);
  }

  void publishSoon() {
    watch.execute(this::publish);
  }

  /** A failure here must neither end the polling nor be taken for the outcome of a start or a stop. */
  synchronized void publish() {
    try {
      State state = reader.get();
      if (!state.equals(lastSent)) core.tell("update", state);
      lastSent = state;
    } catch (RuntimeException error) {
      Logger.getLogger(StatePublisher.class.getName()).log(Level.FINE, "A look at the JVM failed", error);
    }
  }
}
