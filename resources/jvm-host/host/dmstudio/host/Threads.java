package dmstudio.host;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Reports what the threads are doing, for dumps, deadlocks and a call of System.exit. */
public final class Threads {

  record Frame(String function, String file, int line, int column) {}

  record Stack(
    long id,
    String name,
    String state,
    String owner,
    String lock,
    String lockHolder,
    Long lockHolderId,
    boolean isPaused,
    List<Frame> frames
  ) {}

  record Usage(long memoryBytes, double cpuSeconds) {}

  private static final Path STATUS = Path.of("/proc/self/status");

  private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
  private final boolean findsDeadlocks;

  Threads(Core core, boolean findsDeadlocks) {
    this.findsDeadlocks = findsDeadlocks;
    Runtime.getRuntime().addShutdownHook(
      new Thread(() -> {
        for (Stack stack : listThreads()) {
          if (
            stack
              .frames()
              .stream()
              .anyMatch(frame -> frame.function().equals("java.lang.Runtime.exit"))
          ) {
            core.tell("exiting", stack);
          }
        }
      })
    );
  }

  public List<Stack> listThreads() {
    return stacksOf(threads.dumpAllThreads(false, false));
  }

  public Usage measure() throws IOException {
    Duration cpu = ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO);
    return new Usage(memoryBytes(), cpu.toMillis() / 1000.0);
  }

  public void dumpHeap(String file) throws IOException {
    ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class).dumpHeap(file, true);
  }

  List<Stack> deadlocked() {
    long[] ids = findsDeadlocks ? threads.findDeadlockedThreads() : null;
    return ids == null ? List.of() : stacksOf(threads.getThreadInfo(ids, Integer.MAX_VALUE));
  }

  /** Resident memory where the system tells it, else what the JVM has taken for itself. */
  private static long memoryBytes() throws IOException {
    for (String line : Files.exists(STATUS) ? Files.readAllLines(STATUS) : List.<String>of()) {
      if (line.startsWith("VmRSS:")) return 1024 * Long.parseLong(line.replaceAll("\\D", ""));
    }
    MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
    return memory.getHeapMemoryUsage().getCommitted() + memory.getNonHeapMemoryUsage().getCommitted();
  }

  // Java 17 has only the form of a thread's id that 19 deprecates.
  @SuppressWarnings("deprecation")
  private static List<Stack> stacksOf(ThreadInfo[] infos) {
    Map<Long, String> owners = new HashMap<>();
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      owners.put(thread.getId(), Owners.of(thread.getContextClassLoader()));
    }
    return Arrays.stream(infos)
      .filter(Objects::nonNull)
      .map(info ->
        new Stack(
          info.getThreadId(),
          info.getThreadName(),
          info.getThreadState().name(),
          owners.get(info.getThreadId()),
          info.getLockName(),
          info.getLockOwnerName(),
          info.getLockOwnerId() < 0 ? null : info.getLockOwnerId(),
          info.isSuspended(),
          Arrays.stream(info.getStackTrace()).map(Threads::frameOf).toList()
        )
      )
      .toList();
  }

  private static Frame frameOf(StackTraceElement element) {
    String file = Objects.requireNonNullElse(element.getFileName(), "unknown source");
    return new Frame(
      element.getClassName() + "." + element.getMethodName(),
      file,
      Math.max(0, element.getLineNumber()),
      0
    );
  }
}
