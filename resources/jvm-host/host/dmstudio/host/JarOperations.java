package dmstudio.host;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The core's calls that only an executable jar's JVM answers. */
public final class JarOperations {

  /** The fields are explained in `server-core/regions/jvm/protocol.ts`. */
  record Progress(
    List<JarResources.Listener> listeners,
    List<Long> pids,
    boolean isMainRunning,
    long mainMillis,
    long totalMillis
  ) {}

  private static final long NANOS_PER_MILLI = 1_000_000;

  private final ThreadMXBean times = ManagementFactory.getThreadMXBean();
  private final Thread main;
  private final JarResources resources;
  private final StatePublisher publisher;

  JarOperations(Core core, Thread main, JarResources resources, MBeans mbeans, Threads threads) {
    this.main = main;
    this.resources = resources;
    publisher = new StatePublisher(core, () ->
      new StatePublisher.State(mbeans.list(), List.of(), List.of(), threads.deadlocked())
    );
  }

  // Java 17 has only the form of a thread's id that 19 deprecates.
  @SuppressWarnings("deprecation")
  public Progress readProgress() {
    long total = 0;
    for (ThreadInfo thread : times.getThreadInfo(times.getAllThreadIds())) {
      if (thread != null && !thread.getThreadName().startsWith(Core.THREAD_NAME)) total += millisOf(
        thread.getThreadId()
      );
    }
    List<Long> pids = new ArrayList<>(List.of(ProcessHandle.current().pid()));
    for (ProcessHandle child : resources.children()) {
      pids.add(child.pid());
      total += child.info().totalCpuDuration().orElse(Duration.ZERO).toMillis();
    }
    return new Progress(resources.listeners(), pids, main.isAlive(), millisOf(main.getId()), total);
  }

  public void awaitMainEnd(long mostMillis) throws InterruptedException {
    main.join(mostMillis);
  }

  /** Begins to report the MBeans and deadlocks. */
  public void finishStart() {
    publisher.publish();
    publisher.start();
  }

  public ExclusiveUses.Use findExclusiveUse(String owner, Set<String> bundles) {
    return resources.findExclusiveUse();
  }

  /** Runs the application's shutdown hooks, which no signal does on Windows. */
  public void exit() {
    System.exit(0);
  }

  private long millisOf(long thread) {
    return Math.max(0, times.getThreadCpuTime(thread)) / NANOS_PER_MILLI;
  }
}
