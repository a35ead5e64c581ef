package dmstudio.tomcat;

import dmstudio.host.SessionPool;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.apache.catalina.Context;
import org.apache.catalina.Lifecycle;
import org.apache.catalina.Session;
import org.apache.catalina.session.StandardManager;
import org.apache.catalina.session.StandardSession;
import org.apache.catalina.util.CustomObjectInputStream;

/**
 * Tomcat's standard manager, which also takes a session that it lacks from the application's pool. A session
 * is serialised only as it moves, so an ordinary request costs next to nothing.
 */
final class MovingManager extends StandardManager implements SessionPool.Holder {

  private static final Logger LOG = Logger.getLogger(MovingManager.class.getName());
  private static final String UNREADABLE = "A stored session could not be read, so its user gets a new one.";
  private static final String UNWRITABLE = "A session could not be stored, so its user gets a new one.";
  /** How long a request waits for those that another revision is answering in the same session. */
  private static final long PATIENCE_MILLIS = 2000;
  private static final int MOST_WARNINGS = 100;

  private final SessionPool pool;
  private final Set<String> lostAttributes = ConcurrentHashMap.newKeySet();

  private MovingManager(SessionPool pool) {
    this.pool = pool;
    setPersistAuthentication(true);
  }

  /** Becomes the manager as the context starts, unless its context.xml has named one by then. */
  static void offerTo(Context context, String file) {
    context.addLifecycleListener(event -> {
      if (event.getType().equals(Lifecycle.BEFORE_START_EVENT) && context.getManager() == null) {
        context.setManager(new MovingManager(SessionPool.storedIn(file)));
      }
    });
  }

  @Override
  public void load() {
    pool.join(this);
  }

  @Override
  public void unload() {
    try {
      for (String id : List.copyOf(sessions.keySet())) pool.shelve(id, this);
    } finally {
      pool.leave(this);
    }
  }

  @Override
  public Session findSession(String id) {
    if (id == null) return null;
    Session own = claim(id);
    if (own != null || !getState().isAvailable()) return own;
    return pool.inTurn(id, () -> {
      if (!sessions.containsKey(id)) unpack(pool.take(id));
      return claim(id);
    });
  }

  @Override
  public SessionPool.Packed surrender(String id) {
    if (!(sessions.get(id) instanceof MovableSession session)) return null;
    // A revision that is stopping has had its time to answer.
    long patience = getState().isAvailable() ? PATIENCE_MILLIS : 0;
    try {
      return attempt(UNWRITABLE, () -> session.leave(patience));
    } finally {
      sessions.remove(id, session);
    }
  }

  @Override
  public void end(String id) {
    if (sessions.get(id) instanceof MovableSession session) session.expire(true);
  }

  @Override
  public void change(String id, String attribute, byte[] value) {
    if (!(sessions.get(id) instanceof MovableSession session) || !session.isValid()) return;
    attempt("A change that an earlier revision made to a session could not be read.", () -> {
      session.setAttribute(attribute, value == null ? null : objectsIn(value).readObject());
      return null;
    });
  }

  /** A copy that has moved away must not take with it the session that has since come back. */
  @Override
  public void remove(Session session, boolean update) {
    String id = session.getIdInternal();
    if (id != null && sessions.get(id) == session) super.remove(session, update);
  }

  @Override
  public void processExpires() {
    super.processExpires();
    pool.dropExpired();
  }

  @Override
  protected StandardSession getNewSession() {
    return new MovableSession(this);
  }

  SessionPool pool() {
    return pool;
  }

  void warnOfLoss(String attribute) {
    if (lostAttributes.size() < MOST_WARNINGS && lostAttributes.add(attribute)) {
      LOG.warning(
        "The session attribute '" + attribute + "' can't be serialised, so it ends with this revision."
      );
    }
  }

  private Session claim(String id) {
    Session own = sessions.get(id);
    return own instanceof MovableSession session && !session.claim() ? null : own;
  }

  /** A session with an attribute that can't be read is dropped whole, since its code may rely on that attribute. */
  private void unpack(SessionPool.Packed packed) {
    if (packed == null) return;
    attempt(UNREADABLE, () -> {
      StandardSession session = getNewSession();
      session.readObjectData(objectsIn(packed.bytes()));
      session.activate();
      add(session);
      return null;
    });
  }

  private ObjectInputStream objectsIn(byte[] bytes) throws IOException {
    return new CustomObjectInputStream(new ByteArrayInputStream(bytes), loader());
  }

  /** Runs the application's code as this revision, whichever revision's thread this is. Returns null if it fails. */
  private <T> T attempt(String warning, Callable<T> work) {
    Thread thread = Thread.currentThread();
    ClassLoader earlier = thread.getContextClassLoader();
    thread.setContextClassLoader(loader());
    try {
      return work.call();
    } catch (Exception | LinkageError | StackOverflowError error) {
      // The warning is logged under this revision's loader, so that it goes to this revision's trace.
      LOG.log(Level.WARNING, warning, error);
      return null;
    } finally {
      thread.setContextClassLoader(earlier);
    }
  }

  private ClassLoader loader() {
    return getContext().getLoader().getClassLoader();
  }
}
