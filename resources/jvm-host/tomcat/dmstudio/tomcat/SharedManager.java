package dmstudio.tomcat;

import java.io.IOException;
import org.apache.catalina.Session;
import org.apache.catalina.session.PersistentManagerBase;
import org.apache.catalina.session.StandardSession;

/** Tomcat's persistent manager, for a store that other nodes write to as well. */
final class SharedManager extends PersistentManagerBase {

  SharedManager(CoreStore store) {
    setStore(store);
    setSaveOnRestart(false);
    setPersistAuthentication(true);
  }

  @Override
  public CoreStore getStore() {
    return (CoreStore) super.getStore();
  }

  @Override
  public Session findSession(String id) throws IOException {
    Session own = id == null ? null : sessions.get(id);
    if (own != null && getStore().isOutdated(own)) removeSuper(own);
    // Tomcat would count the look-up as a use, and so revive a session whose time is up.
    else if (own != null && !own.isValid()) return null;
    return super.findSession(id);
  }

  @Override
  protected StandardSession getNewSession() {
    return new SharedSession(this);
  }
}
