package dmstudio.host;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;

/**
 * Tells the core which application allocates the most while the heap fills up. A JVM that runs out ends at once, so
 * the core must know beforehand.
 */
final class AllocationWatcher {

  /** The share of the heap that must have outlived a collection. */
  private static final double FILLING = 0.25;

  private final Core core;
  private final ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
  private Map<Long, Long> allocatedByThread = Map.of();

  private AllocationWatcher(Core core) {
    this.core = core;
  }

  static void reportTo(Core core) {
    Thread thread = new Thread(() -> new AllocationWatcher(core).run(), Core.THREAD_NAME + " heap");
    thread.setDaemon(true);
    thread.start();
  }

  /** A weak reference tells of each collection, and sooner than the collector's own notification does. */
  private void run() {
    ReferenceQueue<Object> collections = new ReferenceQueue<>();
    Runtime heap = Runtime.getRuntime();
    try {
      while (true) {
        Reference<Object> signal = new WeakReference<>(new Object(), collections);
        boolean isFilling = heap.totalMemory() - heap.freeMemory() > FILLING * heap.maxMemory();
        String owner = findTopAllocator();
        if (isFilling && owner != null) core.tell("allocating", owner);
        collections.remove();
        Reference.reachabilityFence(signal);
      }
    } catch (InterruptedException ending) {
      // Nothing interrupts this thread but the JVM's end.
    }
  }

  /** The owner whose threads have allocated the most since the last call, or null if none has. */
  // Java 17 has only the form of a thread's id that 19 deprecates.
  @SuppressWarnings("deprecation")
  private String findTopAllocator() {
    ThreadGroup group = Thread.currentThread().getThreadGroup();
    Thread[] all = new Thread[2 * group.activeCount()];
    Map<Long, Long> allocated = new HashMap<>();
    Map<String, Long> byOwner = new HashMap<>();
    String top = null;
    for (int left = group.enumerate(all); left > 0; left--) {
      Thread thread = all[left - 1];
      long bytes = threads.getThreadAllocatedBytes(thread.getId());
      allocated.put(thread.getId(), bytes);
      long added = bytes - allocatedByThread.getOrDefault(thread.getId(), 0L);
      String owner = Owners.of(thread.getContextClassLoader());
      if (owner == null || added <= 0) continue;
      long sum = byOwner.getOrDefault(owner, 0L) + added;
      byOwner.put(owner, sum);
      if (top == null || sum > byOwner.get(top)) top = owner;
    }
    allocatedByThread = allocated;
    return top;
  }
}
