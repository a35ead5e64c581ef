package dmstudio.host;

import java.lang.instrument.Instrumentation;
import java.lang.management.ManagementFactory;
import java.util.Set;

/** Connects an executable jar's JVM to the core. The jar's own main method runs, as under `java -jar`. */
public final class JarHost {

  /** `httpPort` is the one that the jar was told to use, and `serverPorts` are those that the core holds. */
  record Settings(int port, String secret, boolean findsDeadlocks, int httpPort, Set<Integer> serverPorts) {}

  /** Time for the application's shutdown hooks once the core is gone. */
  private static final long EXIT_MILLIS = 3000;

  private JarHost() {}

  /** Runs on the main thread, before the application does. */
  public static void attach(Instrumentation instrumentation) throws Exception {
    Agent.attach(instrumentation);
    Meanwhile<JarResources> watching = new Meanwhile<>(JarResources::new);
    Settings settings = Core.JSON.fromJson(System.getenv("DM_STUDIO_JVM"), Settings.class);
    Core core = new Core(settings.port(), settings.secret());
    JarResources resources = watching.await();
    resources.setPorts(settings.httpPort(), settings.serverPorts());
    Thread main = Thread.currentThread();
    // The threads that this one starts are daemons too, so the JVM ends when the application does.
    Thread link = new Thread(() -> serve(core, resources, main, settings), Core.THREAD_NAME);
    link.setDaemon(true);
    link.start();
  }

  private static void serve(Core core, JarResources resources, Thread main, Settings settings) {
    // The application may want to configure the platform's MBean server and logging, so the host is not first to use them.
    MBeans mbeans = new MBeans(ManagementFactory::getPlatformMBeanServer, core, name ->
      MBeans.isPlatforms(name) ? null : "jar"
    );
    Threads threads = new Threads(core, settings.findsDeadlocks());
    core.serve(
      new JarOperations(core, main, resources, mbeans, threads),
      mbeans,
      threads,
      new LoadedClasses()
    );
    // The core is gone, and nothing may outlive it.
    ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
    Thread exit = new Thread(() -> System.exit(0));
    exit.start();
    try {
      exit.join(EXIT_MILLIS);
    } catch (InterruptedException hurried) {
      // The JVM is about to be halted either way.
    }
    Runtime.getRuntime().halt(0);
  }
}
