package dmstudio.tomcat;

import static java.nio.charset.StandardCharsets.UTF_8;

import dmstudio.host.Core;
import dmstudio.host.WebContainer.WebApplication;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.MappingMatch;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.VarHandle;
import java.security.MessageDigest;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.Base64;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.catalina.Globals;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ValveBase;

/** Accepts requests only from the core's proxy, and makes each look as it did when it reached the core. */
final class ProxyValve extends ValveBase {

  private static final String HEADER = "x-dm-studio";
  private static final Pattern BUNDLE_INTERNALS = Pattern.compile(
    "(?i)/OSGI-(INF|OPT)(/.*)?|.*\\.(class|java)"
  );
  /** As in `server-core/container/site/public-file.ts`. */
  private static final Pattern PRIVATE_FILE = Pattern.compile(
    "(?i)/\\.(?!well-known(/|$))|\\.(jspf|tagx?|class|php|aspx?)$"
  );
  private static final ThreadLocal<Client> CLIENT = new ThreadLocal<>();
  private static final VarHandle REMOTE_PORT = findRemotePort();

  /** `isLocal` is true if the request came straight from this machine. */
  record Client(String address, boolean isLocal) {}

  private final byte[] secret;
  private final boolean hasClassesAtTop;
  private final String owner;
  private final Core core;

  ProxyValve(WebApplication application, Core core) {
    super(true);
    secret = application.secret().getBytes(UTF_8);
    hasClassesAtTop = !application.isWar();
    owner = application.owner();
    this.core = core;
  }

  /** The client of this thread's request. */
  static Client client() {
    return Objects.requireNonNullElse(CLIENT.get(), new Client("unknown", false));
  }

  @Override
  public void invoke(Request request, Response response) throws IOException, ServletException {
    // An asynchronous request comes through again, without the header.
    boolean isNew = request.getNote(HEADER) == null;
    if (isNew && response.isError()) reportRefusal(request, response);
    if (isNew && !accept(request)) {
      if (response.isError()) sendRefusal(request, response);
      else response.setStatus(403);
    } else if (asksForPrivateFile(request)) {
      response.setStatus(404);
    } else {
      CLIENT.set((Client) request.getNote(HEADER));
      try {
        getNext().invoke(request, response);
      } finally {
        CLIENT.remove();
      }
    }
  }

  /** A path that names no file is left to the application, which may well have a route such as `/.rest`. */
  private boolean asksForPrivateFile(Request request) {
    String path = request.getRequestPathMB().toString();
    // A request that Tomcat has refused has no path or context.
    if (path == null || request.getContext() == null) return false;
    if (hasClassesAtTop && BUNDLE_INTERNALS.matcher(path).matches()) return true;
    Matcher match = PRIVATE_FILE.matcher(path);
    if (!match.find()) return false;
    // An application may run such a source with a servlet of its own, such as one for PHP.
    boolean isRun =
      !match.group().startsWith("/") &&
      request.getHttpServletMapping().getMappingMatch() == MappingMatch.EXTENSION;
    return !isRun && request.getContext().getResources().getResource(path).exists();
  }

  /** Tomcat logs only the first request that it can't parse, and not as any application's. */
  private void reportRefusal(Request request, Response response) {
    String reason =
      request.getAttribute(RequestDispatcher.ERROR_EXCEPTION) instanceof Throwable thrown
        ? thrown.getMessage()
        : response.getMessage();
    String text = "Tomcat refused a request with %d: %s (its limits are in servletContainer.config)";
    core.tell("log", owner, "org.apache.coyote", "warn", text.formatted(response.getStatus(), reason));
  }

  /** Tomcat gave up on the request before it read the secret, so it gets Tomcat's error page and no application. */
  private void sendRefusal(Request request, Response response) throws IOException, ServletException {
    request.getMappingData().context = null;
    getNext().invoke(request, response);
  }

  /** The header's format is set in `server-core/container/proxy/servlet-proxy.ts`. */
  private boolean accept(Request request) throws IOException {
    String[] words = String.valueOf(request.getHeader(HEADER)).split(" ");
    if (!MessageDigest.isEqual(secret, words[0].getBytes(UTF_8))) return false;
    org.apache.coyote.Request raw = request.getCoyoteRequest();
    raw.getMimeHeaders().removeHeader(HEADER);
    raw.scheme().setString(words[1]);
    request.setSecure(words[1].equals("https"));
    request.setServerPort(Integer.parseInt(words[2]));
    request.setRemoteAddr(words[3]);
    request.setRemoteHost(words[3]);
    REMOTE_PORT.set(request, Integer.parseInt(words[4]));
    request.setLocalPort(Integer.parseInt(words[5]));
    request.setNote(HEADER, new Client(words[3], Boolean.parseBoolean(words[6])));
    if (words.length > 7) request.setAttribute(Globals.CERTIFICATES_ATTR, certificatesIn(words[7]));
    return true;
  }

  /** Tomcat's request has a setter for the client's address, and none for its port. */
  private static VarHandle findRemotePort() {
    try {
      Lookup lookup = MethodHandles.privateLookupIn(Request.class, MethodHandles.lookup());
      return lookup.findVarHandle(Request.class, "remotePort", int.class);
    } catch (ReflectiveOperationException error) {
      throw new IllegalStateException(error);
    }
  }

  private static X509Certificate[] certificatesIn(String encoded) throws IOException {
    try {
      var bytes = new ByteArrayInputStream(Base64.getDecoder().decode(encoded));
      return new X509Certificate[] {
        (X509Certificate) CertificateFactory.getInstance("X.509").generateCertificate(bytes),
      };
    } catch (CertificateException unreadable) {
      throw new IOException(unreadable);
    }
  }
}
