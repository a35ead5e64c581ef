package dmstudio.tomcat;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.ServletException;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.regex.Pattern;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ValveBase;

/** Admits only the core, and makes each request look as it did when it reached the core. */
final class Gate extends ValveBase {

  private static final String HEADER = "x-dm-studio";
  private static final Pattern BUNDLE_INTERNALS = Pattern.compile("(?i)/OSGI-(INF|OPT)(/.*)?|.*\\.class");
  private static final ThreadLocal<Boolean> IS_LOCAL = new ThreadLocal<>();

  private final byte[] secret;
  private final boolean hasClassesAtTop;

  Gate(String secret, boolean hasClassesAtTop) {
    super(true);
    this.secret = secret.getBytes(UTF_8);
    this.hasClassesAtTop = hasClassesAtTop;
  }

  /** The request of this thread came straight from this machine. */
  static boolean isLocal() {
    return Boolean.TRUE.equals(IS_LOCAL.get());
  }

  @Override
  public void invoke(Request request, Response response) throws IOException, ServletException {
    // An asynchronous request comes through again, without the header.
    if (request.getNote(HEADER) == null && !admit(request)) {
      response.setStatus(403);
    } else if (
      hasClassesAtTop && BUNDLE_INTERNALS.matcher(String.valueOf(request.getRequestPathMB())).matches()
    ) {
      response.setStatus(404);
    } else {
      IS_LOCAL.set((Boolean) request.getNote(HEADER));
      try {
        getNext().invoke(request, response);
      } finally {
        IS_LOCAL.remove();
      }
    }
  }

  /** The header's words are those of `server-core/container/proxy/servlet-proxy.ts`. */
  private boolean admit(Request request) {
    String[] words = String.valueOf(request.getHeader(HEADER)).split(" ");
    if (!MessageDigest.isEqual(secret, words[0].getBytes(UTF_8))) return false;
    org.apache.coyote.Request raw = request.getCoyoteRequest();
    raw.getMimeHeaders().removeHeader(HEADER);
    raw.scheme().setString(words[1]);
    request.setSecure(words[1].equals("https"));
    request.setServerPort(Integer.parseInt(words[2]));
    request.setRemoteAddr(words[3]);
    request.setRemoteHost(words[3]);
    request.setLocalPort(Integer.parseInt(words[4]));
    request.setNote(HEADER, Boolean.valueOf(words[5]));
    return true;
  }
}
