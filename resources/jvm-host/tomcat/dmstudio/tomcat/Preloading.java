package dmstudio.tomcat;

import dmstudio.host.Meanwhile;
import java.security.SecureRandom;
import org.apache.tomcat.util.http.FastHttpDateFormat;

/**
 * Does on another core what Tomcat would do on first use, while the first application starts. The steps are in the order
 * of need. If one fails, so does that first use, which then says why.
 */
final class Preloading {

  private Preloading() {}

  static void begin(ApplicationMBeans mbeans) {
    new Meanwhile<>(() -> {
      FastHttpDateFormat.getCurrentDate();
      SecureRandom.getInstance("SHA1PRNG");
      mbeans.loadDescriptions();
      return null;
    });
  }
}
