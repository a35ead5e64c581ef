package dmstudio.host;

import java.util.Base64;

/** Moves a session, through the core, between two revisions that run in different JVMs. */
public final class SessionTransfer {

  record Encoded(long expiresAt, String base64) {}

  private static volatile Core core;

  private SessionTransfer() {}

  static SessionTransfer over(Core link) {
    core = link;
    return new SessionTransfer();
  }

  /** Returns null if no JVM with an earlier revision has the session. */
  static SessionPool.Packed takeFromEarlierJvm(String file, String id) {
    Encoded session = core.ask(Encoded.class, "takeSession", file, id);
    return session == null
      ? null
      : new SessionPool.Packed(session.expiresAt(), Base64.getDecoder().decode(session.base64()));
  }

  public Encoded giveSession(String file, String id) {
    SessionPool pool = SessionPool.storedIn(file);
    SessionPool.Packed session = pool.inTurn(id, () -> pool.takeFromThisJvm(id));
    return session == null
      ? null
      : new Encoded(session.expiresAt(), Base64.getEncoder().encodeToString(session.bytes()));
  }
}
