package dmstudio.host;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Starts and stops bundles and web applications, and tells the core what runs as a result. */
public final class Operations {

  record State(
    List<MBeans.Listed> mbeans,
    List<Framework.Service> services,
    List<Framework.Wait> waits,
    List<Threads.Stack> deadlocked
  ) {}

  private final Core core;
  private final Engines engines;
  private final MBeans mbeans;
  private final Threads threads;
  private final Output output;
  private final ExclusiveUses uses;
  private final Map<String, Thread> tasks = new ConcurrentHashMap<>();
  private State lastSent;

  Operations(Core core, Engines engines, MBeans mbeans, Threads threads, Output output, ExclusiveUses uses) {
    this.core = core;
    this.engines = engines;
    this.mbeans = mbeans;
    this.threads = threads;
    this.output = output;
    this.uses = uses;
    var watch = Executors.newSingleThreadScheduledExecutor(work -> new Thread(work, "dm Studio watch"));
    // Polls, since neither a deadlock nor the use of a service has an event.
    watch.scheduleWithFixedDelay(this::publish, 0, 1, TimeUnit.SECONDS);
    engines.onChange = () -> watch.execute(this::publish);
  }

  public Framework.Platform describePlatform() throws Exception {
    return engines.framework().describe();
  }

  public void openApplication(String owner, String name, Set<String> replaced) {
    Owners.open(owner, name, replaced);
  }

  public void closeApplication(String owner) {
    MBeanNameHandover.release(owner);
    Owners.close(owner);
    uses.forgetClosed();
    publish();
  }

  public ExclusiveUses.Use findExclusiveUse(String owner, Set<String> bundles) {
    return uses.find(owner, bundles);
  }

  public void install(List<Framework.Installation> installations) throws Exception {
    engines.framework().install(installations);
  }

  public void assignDataAreas(Map<String, String> folders) throws Exception {
    engines.framework().assignDataAreas(folders);
  }

  public void uninstall(List<String> ids) throws Exception {
    engines.framework().uninstall(ids);
  }

  public void startBundle(String task, String id, String owner, String contextBundle) throws Exception {
    runTask(task, () -> {
      engines.framework().start(id, owner, contextBundle);
      return null;
    });
  }

  public List<String> awaitContexts(String task, String id) throws Exception {
    return runTask(task, () -> engines.framework().awaitContexts(id));
  }

  public void configure(List<Framework.Configuration> configurations) throws Exception {
    engines.framework().configure(configurations);
  }

  public void stopBundle(String task, String id) throws Exception {
    runTask(task, () -> {
      engines.framework().stop(id);
      return null;
    });
  }

  public int startWeb(String task, WebContainer.WebApplication application) throws Exception {
    Framework.WebBundle bundle =
      application.bundle() == null ? null : engines.framework().webBundle(application.bundle());
    return runTask(task, () -> engines.tomcat(application.namespace()).deploy(application, bundle));
  }

  public void stopWeb(String task, String namespace, String id) throws Exception {
    runTask(task, () -> {
      engines.tomcat(namespace).undeploy(id);
      return null;
    });
  }

  public void interrupt(String task) {
    tasks.computeIfPresent(task, (name, thread) -> {
      thread.interrupt();
      return thread;
    });
  }

  /** The thread bears the task's name, so the core can find the stack of one that hangs. */
  private <T> T runTask(String task, Callable<T> work) throws Exception {
    Thread thread = Thread.currentThread();
    String name = thread.getName();
    thread.setName(task);
    tasks.put(task, thread);
    try {
      return work.call();
    } finally {
      tasks.remove(task);
      Thread.interrupted();
      thread.setName(name);
      publish();
    }
  }

  /** A failure here must neither end the polling nor be taken for the outcome of a start or a stop. */
  private void publish() {
    try {
      tellState();
    } catch (RuntimeException error) {
      Logger.getLogger(Operations.class.getName()).log(Level.FINE, "A look at the JVM failed", error);
    }
  }

  private synchronized void tellState() {
    output.reclaim();
    Optional<Framework> framework = engines.frameworkIfStarted();
    State state = new State(
      mbeans.list(),
      framework.map(Framework::services).orElse(List.of()),
      framework.map(Framework::waits).orElse(List.of()),
      threads.deadlocked()
    );
    if (!state.equals(lastSent)) core.tell("update", state);
    lastSent = state;
  }
}
