package dmstudio.host;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.management.MBeanServer;

/** A JVM for WARs and bundles. It only obeys the core, whose calls are in `server-core/regions/jvm/protocol.ts`. */
public final class Main {

  /** Class paths are lists of files. `javaVersionSuffix` is explained in `server-core/artifacts/java/old-spring.ts`. */
  record Settings(
    int port,
    String secret,
    String folder,
    String scratch,
    List<String> framework,
    Map<String, String> frameworkProperties,
    Map<String, List<String>> tomcats,
    boolean findsDeadlocks,
    boolean isShared,
    String javaVersionSuffix
  ) {}

  private Main() {}

  public static void run() throws Exception {
    Meanwhile<MBeanServer> creation = new Meanwhile<>(() ->
      MBeanNameHandover.installIn(ManagementFactory::getPlatformMBeanServer)
    );
    Settings settings = Core.JSON.fromJson(System.getenv("DM_STUDIO_JVM"), Settings.class);
    System.setProperty("catalina.base", settings.folder());
    System.setProperty("catalina.home", settings.folder());
    System.setProperty("java.version", System.getProperty("java.version") + settings.javaVersionSuffix());
    Core core = new Core(settings.port(), settings.secret());
    Output output = new Output(core);
    ExclusiveUses uses = new ExclusiveUses(Path.of(settings.scratch()));
    Engines engines = new Engines(settings, core, uses);
    MBeanServer platform = creation.await();
    MBeans mbeans = new MBeans(() -> platform, core, MBeanNameHandover::holderOf);
    Threads threads = new Threads(core, settings.findsDeadlocks());
    Operations operations = new Operations(core, engines, mbeans, threads, output, uses);
    if (settings.isShared()) AllocationWatcher.reportTo(core);
    core.serve(
      operations,
      output,
      mbeans,
      threads,
      new Bridge(platform, core),
      SessionTransfer.over(core),
      new LoadedClasses()
    );
    // The core is gone, and nothing may outlive it.
    ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
    Runtime.getRuntime().halt(0);
  }
}
