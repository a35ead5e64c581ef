package dmstudio.tomcat;

import java.io.IOException;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.apache.catalina.session.StandardSession;

/** One node's copy of a session. It tells the store when the session ends, as opposed to only this copy. */
final class SharedSession extends StandardSession {

  private static final long serialVersionUID = 1L;
  private static final Logger LOG = Logger.getLogger(SharedSession.class.getName());

  private final transient SharedManager owner;
  private final transient Object sharing = new Object();
  private transient volatile boolean hasEnded;

  SharedSession(SharedManager owner) {
    super(owner);
    this.owner = owner;
  }

  /** A failure leaves it working on this node, so it does not fail the request. */
  void share() {
    synchronized (sharing) {
      String sharedId = id;
      try {
        owner.getStore().save(this);
      } catch (IOException | RuntimeException error) {
        LOG.log(Level.WARNING, "A session could not be shared with the other nodes.", error);
      }
      // Ending does not wait for the lock, as its caller may hold an attribute's, so this write may have undone it.
      if (hasEnded || !sharedId.equals(id)) endInStore(sharedId);
    }
  }

  /** `invalidate` comes here. So does a stop, which ends only this copy, as does a timeout by `expire(true)`. */
  @Override
  public void expire() {
    if (isValidInternal() && !expiring && owner.getState().isAvailable()) {
      hasEnded = true;
      endInStore(id);
    }
    super.expire();
  }

  /** A login gives it a new id, and the old one must not go on working. */
  @Override
  public void setId(String newId, boolean notify) {
    String oldId = id;
    super.setId(newId, notify);
    if (oldId != null && !oldId.equals(newId)) endInStore(oldId);
  }

  private void endInStore(String endedId) {
    owner.getStore().end(endedId, maxInactiveInterval);
  }
}
