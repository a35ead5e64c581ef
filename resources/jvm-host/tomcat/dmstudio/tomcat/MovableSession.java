package dmstudio.tomcat;

import dmstudio.host.SessionPool;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.catalina.session.StandardSession;

/** A session that can move to another revision. Whoever still has it afterwards changes and ends it there. */
final class MovableSession extends StandardSession {

  private static final long serialVersionUID = 1L;
  /** Tomcat finds a session, and only then says that a request uses it. */
  private static final long CLAIM_NANOS = TimeUnit.MILLISECONDS.toNanos(20);
  private static final int LONGEST_LIFE_SECONDS = 30 * 24 * 60 * 60;

  private final transient MovingManager owner;
  /** The thread of each request under way. The list is also the lock of the next two fields. */
  private final transient List<Thread> users = new ArrayList<>(1);
  private transient long claimedUntil = System.nanoTime();
  private transient boolean isLeaving;
  private transient volatile boolean hasMoved;

  MovableSession(MovingManager owner) {
    super(owner);
    this.owner = owner;
  }

  /** Returns false if the session is leaving, unless this thread's request is one that it waits for. */
  boolean claim() {
    synchronized (users) {
      if (isLeaving) return users.contains(Thread.currentThread());
      claimedUntil = System.nanoTime() + CLAIM_NANOS;
      return true;
    }
  }

  @Override
  public void access() {
    synchronized (users) {
      users.add(Thread.currentThread());
    }
    super.access();
  }

  @Override
  public void endAccess() {
    super.endAccess();
    synchronized (users) {
      // An asynchronous request ends on another thread.
      if (!users.remove(Thread.currentThread()) && !users.isEmpty()) users.remove(0);
      if (isLeaving) users.notifyAll();
    }
  }

  /** Waits that long for the requests under way, then packs the session. Returns null if it has ended. */
  SessionPool.Packed leave(long patienceMillis) throws IOException {
    String leavingId = id;
    awaitUsers(patienceMillis);
    hasMoved = leavingId.equals(id);
    if (!hasMoved) stayUnderNewId();
    if (!hasMoved || !isValid() || expiring) return null;
    passivate();
    Map<String, Object> unwritable = new HashMap<>();
    attributes.forEach((name, value) -> {
      if (bytesOf(value) == null) unwritable.put(name, value);
    });
    byte[] bytes = SessionCopy.bytesOf(this, attributes, (name, value) -> !unwritable.containsKey(name));
    unwritable.keySet().forEach(this::leaveBehind);
    long lifeMillis = 1000L * (maxInactiveInterval > 0 ? maxInactiveInterval : LONGEST_LIFE_SECONDS);
    return new SessionPool.Packed(thisAccessedTime + lifeMillis, bytes);
  }

  @Override
  public void setAttribute(String name, Object value, boolean notify) {
    super.setAttribute(name, value, notify);
    if (hasMoved && value != null) owner.pool().change(id, name, bytesOf(value));
  }

  @Override
  public void removeAttribute(String name, boolean notify) {
    super.removeAttribute(name, notify);
    if (hasMoved && name != null) owner.pool().change(id, name, null);
  }

  /** Called by `invalidate`. A timeout calls `expire(true)`, and so does not end a session that has moved. */
  @Override
  public void expire() {
    super.expire();
    if (hasMoved) owner.pool().end(id);
  }

  /** A login gives the session a new id, and the old id must not go on working elsewhere. */
  @Override
  public void setId(String newId, boolean notify) {
    String oldId = id;
    super.setId(newId, notify);
    if (!hasMoved) return;
    stayUnderNewId();
    owner.pool().end(oldId);
  }

  private void stayUnderNewId() {
    synchronized (users) {
      isLeaving = hasMoved = false;
    }
  }

  private void awaitUsers(long patienceMillis) {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(patienceMillis);
    synchronized (users) {
      isLeaving = true;
      try {
        for (
          long left = nanosToWait(deadline);
          left > 0;
          left = nanosToWait(deadline)
        ) TimeUnit.NANOSECONDS.timedWait(users, left);
      } catch (InterruptedException hurried) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private long nanosToWait(long deadline) {
    long now = System.nanoTime();
    return users.isEmpty() ? Math.min(claimedUntil - now, deadline - now) : deadline - now;
  }

  /** Unbinds an attribute that can't move, so that it frees what it holds, unless a request may still need it. */
  private void leaveBehind(String name) {
    owner.warnOfLoss(name);
    synchronized (users) {
      if (!users.isEmpty()) return;
    }
    try {
      removeAttributeInternal(name, true);
    } catch (RuntimeException thrown) {
      owner.getContext().getLogger().warn("An attribute of a session failed as it was unbound.", thrown);
    }
  }

  /** Returns null for a value that can't be serialised. */
  private static byte[] bytesOf(Object value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream objects = new ObjectOutputStream(bytes)) {
      objects.writeObject(value);
    } catch (IOException | RuntimeException | LinkageError | StackOverflowError unwritable) {
      return null;
    }
    return bytes.toByteArray();
  }
}
