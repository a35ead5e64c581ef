package dmstudio.host;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.io.IOException;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.List;

/** Tells the core what to put in an archive of this JVM's classes. No class loader is called. */
public final class LoadedClasses {

  /** An archive suits only the JVMs that lay objects out as its maker did. */
  private static final List<String> LAYOUT_SWITCHES = List.of("UseCompressedOops", "UseCompactObjectHeaders");

  LoadedClasses() {}

  /**
   * Writes a line for each class: its name and, unless it is the JDK's, a tab and the URL that it came from. Returns the
   * options to make the archive with, or null if this JVM uses no archive, not even the JDK's own.
   */
  public List<String> listClasses(String file) throws IOException {
    if (!System.getProperty("java.vm.info", "").contains("sharing")) return null;
    try (Writer lines = Files.newBufferedWriter(Path.of(file))) {
      for (Class<?> type : Agent.instrumentation().getAllLoadedClasses()) {
        String line = lineOf(type);
        if (line != null) lines.append(line).append('\n');
      }
    }
    return layoutOptions();
  }

  /** An archive with classes of the class path would suit no other class path, so those are left out. */
  private static String lineOf(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    if (type.isArray() || type.isHidden() || loader == ClassLoader.getSystemClassLoader()) return null;
    if (Owners.isJdk(loader)) return type.getModule().getLayer() == null ? null : type.getName();
    CodeSource source = type.getProtectionDomain().getCodeSource();
    return source == null || source.getLocation() == null
      ? null
      : type.getName() + "\t" + source.getLocation();
  }

  private static List<String> layoutOptions() {
    HotSpotDiagnosticMXBean hotSpot = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    List<String> options = new ArrayList<>();
    for (String name : LAYOUT_SWITCHES) {
      try {
        options.add((hotSpot.getVMOption(name).getValue().equals("true") ? "-XX:+" : "-XX:-") + name);
      } catch (IllegalArgumentException unknown) {
        // This release of Java has no such switch.
      }
    }
    return options;
  }
}
