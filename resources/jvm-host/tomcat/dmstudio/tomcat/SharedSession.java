package dmstudio.tomcat;

import java.io.IOException;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.apache.catalina.session.StandardSession;

/** A node's copy of a session. It tells the store when the session itself ends, not just this copy. */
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

  byte[] toBytes() throws IOException {
    return SessionCopy.bytesOf(this, attributes, (name, value) -> true);
  }

  /** Saves the session. After a failure it still works on this node, so the request does not fail. */
  void share() {
    synchronized (sharing) {
      String sharedId = id;
      try {
        owner.getStore().save(this);
      } catch (IOException | RuntimeException error) {
        LOG.log(Level.WARNING, "A session could not be shared with the other nodes.", error);
      }
      // Ending a session skips this lock, as its caller may hold an attribute's lock. So the write above may
      // have revived an ended session.
      if (hasEnded || !sharedId.equals(id)) endInStore(sharedId);
    }
  }

  /**
   * Called by `invalidate`, which ends the session everywhere, and by a stop, which ends only this copy. A
   * timeout calls `expire(true)`, and so also ends only this copy.
   */
  @Override
  public void expire() {
    if (isValidInternal() && !expiring && owner.getState().isAvailable()) {
      hasEnded = true;
      endInStore(id);
    }
    super.expire();
  }

  /** A login gives the session a new id, and the old id must not go on working. */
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
