package dmstudio.tomcat;

import dmstudio.host.Core;
import jakarta.servlet.ServletException;
import java.io.IOException;
import org.apache.catalina.Context;
import org.apache.catalina.Session;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.session.PersistentManager;
import org.apache.catalina.valves.ValveBase;

/**
 * Writes a session through after each request. Tomcat's PersistentValve would also drop it from memory each time, and with
 * it every attribute that can't be serialised.
 */
final class SharedSessions extends ValveBase {

  private final PersistentManager manager = new PersistentManager();
  private final CoreStore store;

  SharedSessions(Core core, String application, Context context) {
    super(true);
    store = new CoreStore(core, application);
    manager.setStore(store);
    manager.setSaveOnRestart(false);
    manager.setPersistAuthentication(true);
    context.setManager(manager);
  }

  @Override
  public void invoke(Request request, Response response) throws IOException, ServletException {
    String id = request.getRequestedSessionId();
    if (id != null && manager.isLoaded(id)) {
      Session own = manager.findSession(id);
      if (own != null && store.isOutdated(own)) manager.removeSuper(own);
    }
    Session before = request.getSessionInternal(false);
    store.setInRequest(true);
    try {
      getNext().invoke(request, response);
      // A login gives it a new id, and the old one must not go on working.
      if (before != null && !before.getIdInternal().equals(id)) store.remove(id);
    } finally {
      store.setInRequest(false);
      Session after = request.getSessionInternal(false);
      if (after != null) store.save(after);
    }
  }
}
