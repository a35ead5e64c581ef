package dmstudio.host;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;

/** Starts and stops bundles and web applications, and tells the core what runs as a result. */
public final class Operations {

  private final Engines engines;
  private final MBeans mbeans;
  private final Threads threads;
  private final Output output;
  private final ExclusiveUses uses;
  private final Map<String, Thread> tasks = new ConcurrentHashMap<>();
  private final StatePublisher publisher;

  Operations(Core core, Engines engines, MBeans mbeans, Threads threads, Output output, ExclusiveUses uses) {
    this.engines = engines;
    this.mbeans = mbeans;
    this.threads = threads;
    this.output = output;
    this.uses = uses;
    publisher = new StatePublisher(core, this::readState);
    publisher.start();
    engines.onChange = publisher::publishSoon;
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
    publisher.publish();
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

  public WebContainer.Started startWeb(String task, WebContainer.WebApplication application)
    throws Exception {
    Framework.WebBundle bundle =
      application.bundle() == null ? null : engines.framework().webBundle(application.bundle());
    return runTask(task, () -> {
      engines.addLibraries(application.tomcat(), application.libraries());
      return engines.tomcat(application.tomcat()).deploy(application, bundle);
    });
  }

  public void stopWeb(String task, String tomcat, String id) throws Exception {
    runTask(task, () -> {
      engines.tomcat(tomcat).undeploy(id);
      return null;
    });
  }

  public boolean reloadPages(String tomcat, String id) throws Exception {
    return engines.tomcat(tomcat).reloadPages(id);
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
      publisher.publish();
    }
  }

  private StatePublisher.State readState() {
    output.reclaim();
    Optional<Framework> framework = engines.frameworkIfStarted();
    return new StatePublisher.State(
      mbeans.list(),
      framework.map(Framework::services).orElse(List.of()),
      framework.map(Framework::waits).orElse(List.of()),
      threads.deadlocked()
    );
  }
}
