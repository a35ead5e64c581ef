package dmstudio.tomcat;

import dmstudio.host.Core;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.util.Base64;
import java.util.UUID;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.apache.catalina.Session;
import org.apache.catalina.session.StandardSession;
import org.apache.catalina.session.StoreBase;

/**
 * Keeps the sessions of a SharedManager in the core, and so in Redis. Each is stored as `writer stamp bytes`,
 * so that a copy in memory can be told from a newer one of another node's. The core lets them expire.
 */
final class CoreStore extends StoreBase {

  private static final Logger LOG = Logger.getLogger(CoreStore.class.getName());
  private static final String STAMP = "dmstudio.stamp";
  private static final int LONGEST_LIFE_SECONDS = 30 * 24 * 60 * 60;

  private final String writer = UUID.randomUUID().toString();
  private final Core core;
  private final String application;

  CoreStore(Core core, String application) {
    this.core = core;
    this.application = application;
  }

  /**
   * A session that can't be read, as after an update that changed its classes, counts as absent, or its user
   * would be locked out.
   */
  @Override
  public Session load(String id) {
    String[] parts = read(id);
    if (parts.length < 3) return null;
    try (
      ObjectInputStream bytes = getObjectInputStream(
        new ByteArrayInputStream(Base64.getDecoder().decode(parts[2]))
      )
    ) {
      StandardSession session = (StandardSession) manager.createEmptySession();
      session.readObjectData(bytes);
      session.setManager(manager);
      session.setNote(STAMP, parts[1]);
      return session;
    } catch (ClassNotFoundException | IOException | RuntimeException | LinkageError error) {
      LOG.log(Level.WARNING, "A stored session could not be read, so its user gets a new one.", error);
      return null;
    }
  }

  @Override
  public void save(Session session) throws IOException {
    byte[] bytes = ((SharedSession) session).toBytes();
    String data = String.join(
      " ",
      writer,
      UUID.randomUUID().toString(),
      Base64.getEncoder().encodeToString(bytes)
    );
    write(session.getIdInternal(), data, session.getMaxInactiveInterval());
  }

  /** True if another node has changed or ended the session. */
  boolean isOutdated(Session session) {
    String[] parts = read(session.getIdInternal());
    if (parts.length < 3) return parts.length > 0;
    return !parts[0].equals(writer) && !parts[1].equals(session.getNote(STAMP));
  }

  void end(String id, int lifeSeconds) {
    write(id, "", lifeSeconds);
  }

  /** Does nothing: Tomcat calls this when it drops its own copy, which another node may still be using. */
  @Override
  public void remove(String id) {}

  @Override
  public String[] keys() {
    return new String[0];
  }

  @Override
  public int getSize() {
    return 0;
  }

  @Override
  public void clear() {}

  /** The stored session's parts: none if there is no such session, and one if it has been ended. */
  private String[] read(String id) {
    String data = core.ask(String.class, "loadSession", application, id);
    return data == null ? new String[0] : data.split(" ", 3);
  }

  private void write(String id, String data, int lifeSeconds) {
    core.ask(
      Object.class,
      "saveSession",
      application,
      id,
      data,
      1000L * (lifeSeconds > 0 ? lifeSeconds : LONGEST_LIFE_SECONDS)
    );
  }
}
