package dmstudio.agent;

import java.io.File;
import java.lang.instrument.Instrumentation;
import java.net.URL;
import java.net.URLClassLoader;

/**
 * The one class of the server's that is on a JVM's class path. It loads the host apart, where the host's libraries can't
 * be mistaken for an application's, and where an archive of classes can hold them.
 */
public final class Launcher {

  private static ClassLoader host;

  private Launcher() {}

  /** `className` names the host's class whose `attach` is to run. */
  public static void premain(String className, Instrumentation instrumentation) throws Exception {
    String[] files = System.getenv("DM_STUDIO_HOST_PATH").split(File.pathSeparator);
    URL[] urls = new URL[files.length];
    for (int index = 0; index < urls.length; index++) urls[index] = new File(files[index]).toURI().toURL();
    host = new URLClassLoader(urls, ClassLoader.getPlatformClassLoader());
    host.loadClass(className).getMethod("attach", Instrumentation.class).invoke(null, instrumentation);
  }

  /** Runs a JVM for WARs and bundles. An executable jar has a main class of its own. */
  public static void main(String[] args) throws Exception {
    Thread.currentThread().setContextClassLoader(host);
    host.loadClass("dmstudio.host.Main").getMethod("run").invoke(null);
  }
}
