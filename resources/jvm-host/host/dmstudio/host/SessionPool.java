package dmstudio.host;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * The sessions of one web application, across its revisions and the Tomcats. A session is in one place at a
 * time: with the revision that last served it, on the shelf here, or in the file once its JVM's last revision stopped.
 */
public final class SessionPool {

  /** A session as bytes, since each revision has classes of its own. */
  public record Packed(long expiresAt, byte[] bytes) {}

  /** A running revision's sessions. Each method does nothing for a session that the holder lacks. */
  public interface Holder {
    /** Gives the session up. Returns null if there is none to give. */
    Packed surrender(String id);

    void end(String id);

    /** `value` is serialised, or null to remove the attribute. */
    void change(String id, String attribute, byte[] value);
  }

  private static final Map<String, SessionPool> BY_FILE = new ConcurrentHashMap<>();
  /** A turn can wait on an application's own lock, so those behind it don't wait for ever. */
  private static final long TURN_SECONDS = 10;

  private final SessionFile file;
  private final List<Holder> holders = new CopyOnWriteArrayList<>();
  private final Map<String, Packed> shelf = new ConcurrentHashMap<>();
  private final Map<String, CompletableFuture<Void>> turns = new ConcurrentHashMap<>();

  private SessionPool(String file) {
    this.file = new SessionFile(Path.of(file));
  }

  public static SessionPool storedIn(String file) {
    return BY_FILE.computeIfAbsent(file, SessionPool::new);
  }

  /** The file is left until a session is asked for, since an earlier revision in another JVM may still need it. */
  public synchronized void join(Holder holder) {
    holders.add(holder);
  }

  public synchronized void leave(Holder holder) {
    if (holders.remove(holder) && holders.isEmpty()) store(this::dropExpired);
  }

  /** Runs `work` while nothing else moves that session, so that nobody finds it between two places. */
  public <T> T inTurn(String id, Supplier<T> work) {
    CompletableFuture<Void> own = new CompletableFuture<>();
    CompletableFuture<Void> earlier = turns.put(id, own);
    try {
      if (earlier != null) earlier.completeOnTimeout(null, TURN_SECONDS, TimeUnit.SECONDS).join();
      return work.get();
    } finally {
      turns.remove(id, own);
      own.complete(null);
    }
  }

  /** Takes the session from wherever it is, or returns null. Call this in the session's turn. */
  public Packed take(String id) {
    Packed session = takeFromThisJvm(id);
    if (session == null) session = SessionTransfer.takeFromEarlierJvm(file.path().toString(), id);
    if (session == null) session = takeFromFile(id);
    return session != null && session.expiresAt() > System.currentTimeMillis() ? session : null;
  }

  /** Call this in the session's turn. */
  Packed takeFromThisJvm(String id) {
    Packed session = takeFromShelf(id);
    for (Holder holder : holders) if (session == null) session = holder.surrender(id);
    return session;
  }

  /** Moves a session from a revision that is stopping to the shelf. */
  public void shelve(String id, Holder holder) {
    inTurn(id, () -> {
      Packed session = holder.surrender(id);
      return session == null ? null : shelf.put(id, session);
    });
  }

  /** Ends a session wherever it has moved to. */
  public void end(String id) {
    inTurn(id, () -> {
      for (Holder holder : holders) holder.end(id);
      removeStored(id);
      return null;
    });
  }

  /** Changes an attribute in the revision that a session has moved to. */
  public void change(String id, String attribute, byte[] value) {
    inTurn(id, () -> {
      for (Holder holder : holders) holder.change(id, attribute, value);
      return null;
    });
  }

  public void dropExpired() {
    long now = System.currentTimeMillis();
    shelf.values().removeIf(session -> session.expiresAt() <= now);
  }

  /** Waits for a `leave` that is under way, so that no session is both given away and stored. */
  private synchronized Packed takeFromShelf(String id) {
    return shelf.remove(id);
  }

  /** A revision in another JVM may have stopped since this one started. */
  private synchronized Packed takeFromFile(String id) {
    if (!holders.isEmpty()) file.exclusively(this::readFile);
    return shelf.remove(id);
  }

  private void readFile() {
    file.take().forEach(shelf::putIfAbsent);
  }

  private synchronized void removeStored(String id) {
    if (holders.isEmpty()) store(() -> shelf.remove(id));
    else takeFromFile(id);
  }

  /** Adds the shelf to the file. `edit` sees the two together. */
  private void store(Runnable edit) {
    file.exclusively(() -> {
      readFile();
      edit.run();
      file.write(Map.copyOf(shelf));
    });
    shelf.clear();
  }
}
