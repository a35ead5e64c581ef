package dmstudio.tomcat;

import org.apache.catalina.loader.ParallelWebappClassLoader;

/** An application that brings SLF4J but no backend gets the host's SLF4J, which writes to its trace. */
public final class ApplicationLoader extends ParallelWebappClassLoader {

  static {
    registerAsParallelCapable();
  }

  private volatile Boolean hasOwnLogging;

  public ApplicationLoader(ClassLoader parent) {
    super(parent);
  }

  @Override
  protected boolean filter(String name, boolean isClassName) {
    return (
      super.filter(name, isClassName) || (isClassName && name.startsWith("org.slf4j.") && !hasOwnLogging())
    );
  }

  private boolean hasOwnLogging() {
    if (hasOwnLogging == null) {
      hasOwnLogging =
        findResource("META-INF/services/org.slf4j.spi.SLF4JServiceProvider") != null ||
        findResource("org/slf4j/impl/StaticLoggerBinder.class") != null;
    }
    return hasOwnLogging;
  }
}
