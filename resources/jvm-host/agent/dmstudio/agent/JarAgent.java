package dmstudio.agent;

import java.io.File;
import java.lang.instrument.Instrumentation;
import java.net.URL;
import java.net.URLClassLoader;

/**
 * The agent in an executable jar's JVM. Java puts an agent on the application's class path, so this one class loads
 * the host apart, where its libraries can't be mistaken for the application's.
 */
public final class JarAgent {

  private JarAgent() {}

  public static void premain(String options, Instrumentation instrumentation) throws Exception {
    String[] files = System.getenv("DM_STUDIO_HOST_PATH").split(File.pathSeparator);
    URL[] urls = new URL[files.length];
    for (int index = 0; index < urls.length; index++) urls[index] = new File(files[index]).toURI().toURL();
    new URLClassLoader(urls, ClassLoader.getPlatformClassLoader())
      .loadClass("dmstudio.host.JarHost")
      .getMethod("attach", Instrumentation.class)
      .invoke(null, instrumentation);
  }
}
