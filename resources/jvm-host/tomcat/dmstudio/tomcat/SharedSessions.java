package dmstudio.tomcat;

import dmstudio.host.Core;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletException;
import java.io.IOException;
import java.util.logging.Logger;
import org.apache.catalina.Context;
import org.apache.catalina.Lifecycle;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ValveBase;

/**
 * Writes a session through after each request. Tomcat's PersistentValve would also drop it from memory each
 * time, and with it every attribute that can't be serialised.
 */
final class SharedSessions extends ValveBase {

  private static final Logger LOG = Logger.getLogger(SharedSessions.class.getName());

  private SharedSessions() {
    super(true);
  }

  /** Turns sharing on as the context starts, by when its context.xml has been read. */
  static void offerTo(Context context, Core core, String application) {
    context.addLifecycleListener(event -> {
      if (!event.getType().equals(Lifecycle.BEFORE_START_EVENT)) return;
      if (context.getManager() == null) {
        context.setManager(new SharedManager(new CoreStore(core, application)));
        context.getPipeline().addValve(new SharedSessions());
      } else if (!(context.getManager() instanceof SharedManager)) {
        LOG.warning("A context.xml names its own <Manager>, so the cluster does not share its sessions.");
      }
    });
  }

  @Override
  public void invoke(Request request, Response response) throws IOException, ServletException {
    try {
      getNext().invoke(request, response);
    } finally {
      shareSessionOf(request);
      if (request.isAsync()) request.getAsyncContextInternal().addListener(new Completion(request));
    }
  }

  private static void shareSessionOf(Request request) {
    if (request.getSessionInternal(false) instanceof SharedSession session) session.share();
  }

  /** An asynchronous request goes on after the valve. A timeout and an error both end in completion. */
  private record Completion(Request request) implements AsyncListener {
    @Override
    public void onComplete(AsyncEvent event) {
      shareSessionOf(request);
    }

    @Override
    public void onTimeout(AsyncEvent event) {}

    @Override
    public void onError(AsyncEvent event) {}

    @Override
    public void onStartAsync(AsyncEvent event) {}
  }
}
