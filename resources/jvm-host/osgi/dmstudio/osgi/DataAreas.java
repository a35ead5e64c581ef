package dmstudio.osgi;

import java.io.File;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.osgi.framework.Bundle;

/** The lasting folders that `getDataFile` gives. Equinox creates one on first use, and never deletes it. */
public final class DataAreas {

  private static final Map<Long, File> BY_BUNDLE = new ConcurrentHashMap<>();

  private DataAreas() {}

  /** Equinox calls this, through `DataAreaPatch`. A bundle that code has installed keeps the scratch folder. */
  public static File choose(File scratch, long bundleId) {
    return BY_BUNDLE.getOrDefault(bundleId, scratch);
  }

  static void assign(Bundle bundle, String folder) {
    BY_BUNDLE.put(bundle.getBundleId(), new File(folder));
  }

  static void forget(Bundle bundle) {
    BY_BUNDLE.remove(bundle.getBundleId());
  }
}
