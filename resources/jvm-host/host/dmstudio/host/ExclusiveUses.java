package dmstudio.host;

import java.io.IOException;
import java.net.ServerSocket;
import java.nio.channels.FileLock;
import java.nio.channels.NetworkChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;

/** Records each application's ports, locks and writes, which two revisions of it can't share. */
public final class ExclusiveUses {

  /** The kinds are explained in `server-core/regions/jvm/protocol.ts`. `bundle` is null for an application's own use. */
  record Use(String kind, String subject, String bundle) {}

  /** An open port or lock. `user` stands for the owner, which a restart changes; `caller` called the JDK. */
  private record Held(
    String kind,
    String subject,
    ClassLoader user,
    ClassLoader caller,
    AutoCloseable resource,
    BooleanSupplier isOpen
  ) {}

  /** Outlasts a revision, since a file that is opened for each request is closed most of the time. */
  private static final class History {

    volatile String locked;
    volatile Path written;
    volatile long nativeSinceMillis;
  }

  /** A file system may round a file's time down by this much. */
  private static final long FILE_TIME_MILLIS = 2000;

  private final WorkingDirectory directory = new WorkingDirectory();
  private final Path scratch;
  private final Queue<Held> held = new ConcurrentLinkedQueue<>();
  /** By application name. */
  private final Map<String, History> histories = new ConcurrentHashMap<>();
  private final boolean isWatched;

  ExclusiveUses(Path scratch) {
    this.scratch = scratch;
    isWatched = UseWatcher.reportTo(this);
  }

  /** `bundles` are the ids of the repository's bundles that only this owner needs. Returns null for no use. */
  Use find(String owner, Set<String> bundles) {
    forgetClosed();
    for (Held each : held) {
      String bundle = Owners.sharedBundleOf(each.user());
      boolean isOwn = bundle == null ? owner.equals(Owners.of(each.user())) : bundles.contains(bundle);
      if (isOwn && isInUse(each.resource())) return new Use(each.kind(), each.subject(), bundle);
    }
    History history = historyOf(owner);
    if (history.locked != null) return new Use("locked", history.locked, null);
    if (history.written != null) return new Use("written", history.written.toString(), null);
    long since = history.nativeSinceMillis;
    Optional<Path> change = since == 0 ? Optional.empty() : directory.findChange(since - FILE_TIME_MILLIS);
    if (change.isPresent()) return new Use("native", change.get().toString(), null);
    return isWatched ? null : new Use("unknown", "", null);
  }

  /** Frees the ports and locks that the classes of a stopped web application have left open. */
  public void release(ClassLoader loader) {
    // A start that failed early has no loader.
    if (loader == null) return;
    forgetClosed();
    List<AutoCloseable> left = new ArrayList<>();
    for (Held each : held) if (each.caller() == loader && isInUse(each.resource())) left.add(each.resource());
    if (!left.isEmpty()) Leftovers.close(left, loader);
    held.removeIf(each -> each.caller() == loader);
  }

  void addPort(AutoCloseable socket, int port) {
    BooleanSupplier isOpen =
      socket instanceof ServerSocket plain ? () -> !plain.isClosed() : ((NetworkChannel) socket)::isOpen;
    hold("port", Integer.toString(port), socket, isOpen);
  }

  void addLock(FileLock lock, Path file) {
    if (file.startsWith(scratch) || SessionFile.isLockedByThisThread()) return;
    Path inside = directory.dataPathOf(file);
    String name = (inside == null ? file : inside).toString();
    hold("lock", name, lock, lock::isValid);
    historyOf(Owners.current()).locked = name;
  }

  void addWrite(Path file) {
    Path inside = directory.dataPathOf(file);
    if (inside != null) historyOf(Owners.current()).written = inside;
  }

  /** Native code and other programs write unseen, so their application is suspected of any later change. */
  void addNativeCode() {
    History history = historyOf(Owners.current());
    if (history.nativeSinceMillis == 0) history.nativeSinceMillis = System.currentTimeMillis();
  }

  /** A socket is recorded just before it binds, and the bind may fail. */
  static boolean isInUse(AutoCloseable resource) {
    if (resource instanceof FileLock lock) return lock.isValid();
    if (resource instanceof ServerSocket socket) return socket.isBound() && !socket.isClosed();
    try {
      return ((NetworkChannel) resource).getLocalAddress() != null;
    } catch (IOException closed) {
      return false;
    }
  }

  /** Lets go of what has been closed, which would keep its application's classes in memory. */
  void forgetClosed() {
    held.removeIf(each -> !each.isOpen().getAsBoolean());
  }

  private void hold(String kind, String subject, AutoCloseable resource, BooleanSupplier isOpen) {
    forgetClosed();
    ClassLoader user = Owners.currentUser();
    if (user != null) held.add(new Held(kind, subject, user, Owners.caller(), resource, isOpen));
  }

  /** Code that belongs to no application gets a history that nobody reads. */
  private History historyOf(String owner) {
    String name = Owners.nameOf(owner);
    return name == null ? new History() : histories.computeIfAbsent(name, absent -> new History());
  }
}
