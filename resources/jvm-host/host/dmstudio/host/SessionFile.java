package dmstudio.host;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;

/** The sessions of a web application that is not running. The file's time is when the last of them expires. */
record SessionFile(Path path) {
  private static final Logger LOG = Logger.getLogger(SessionFile.class.getName());
  private static final int FORMAT = 1;

  /**
   * Runs `work` while no other JVM takes or writes stored sessions, since two revisions may stop at once. A JVM can
   * hold a file's lock only once, so its own threads take turns as well.
   */
  void exclusively(Runnable work) {
    Path lockFile = path.getParent().resolveSibling("sessions.lock");
    synchronized (SessionFile.class) {
      FileChannel lock = lockOrNull(lockFile);
      try (lock) {
        work.run();
      } catch (IOException error) {
        LOG.log(Level.FINE, "The lock on the stored sessions could not be released.", error);
      }
    }
  }

  /** The lock is taken on an application's thread, and must not pass for that application's own. */
  static boolean isLockedByThisThread() {
    return Thread.holdsLock(SessionFile.class);
  }

  /** Some file systems have no locks, and sessions are better stored without one than not at all. */
  private static FileChannel lockOrNull(Path file) {
    FileChannel channel = null;
    try {
      channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      channel.lock();
    } catch (IOException error) {
      LOG.log(Level.FINE, "The stored sessions could not be locked.", error);
    }
    return channel;
  }

  /** Deletes the file as it reads it, so that a crash can't bring back a session that has since ended. */
  Map<String, SessionPool.Packed> take() {
    Map<String, SessionPool.Packed> sessions = new HashMap<>();
    if (!Files.exists(path)) return sessions;
    try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(path)))) {
      if (in.readInt() != FORMAT) throw new IOException("The file has an unknown format.");
      for (int left = in.readInt(); left > 0; left--) {
        sessions.put(in.readUTF(), new SessionPool.Packed(in.readLong(), in.readNBytes(in.readInt())));
      }
    } catch (IOException | IllegalArgumentException error) {
      LOG.log(Level.WARNING, "Stored sessions could not be read, so their users get new ones.", error);
    }
    try {
      Files.delete(path);
    } catch (IOException error) {
      LOG.log(Level.WARNING, "Stored sessions could not be deleted, so they are not used.", error);
      sessions.clear();
    }
    return sessions;
  }

  void write(Map<String, SessionPool.Packed> sessions) {
    if (sessions.isEmpty()) return;
    try {
      Files.createDirectories(path.getParent());
      // Only its owner can read a temporary file.
      Path draft = Files.createTempFile(path.getParent(), path.getFileName() + ".", ".draft");
      try {
        Files.setLastModifiedTime(draft, FileTime.fromMillis(writeTo(draft, sessions)));
        Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException error) {
      LOG.log(Level.WARNING, "Sessions could not be stored, so their users will get new ones.", error);
    }
  }

  /** Returns when the last session expires. */
  private static long writeTo(Path file, Map<String, SessionPool.Packed> sessions) throws IOException {
    long lastExpiry = 0;
    try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      out.writeInt(FORMAT);
      out.writeInt(sessions.size());
      for (var entry : sessions.entrySet()) {
        SessionPool.Packed session = entry.getValue();
        out.writeUTF(entry.getKey());
        out.writeLong(session.expiresAt());
        out.writeInt(session.bytes().length);
        out.write(session.bytes());
        lastExpiry = Math.max(lastExpiry, session.expiresAt());
      }
    }
    return lastExpiry;
  }
}
