package dmstudio.tomcat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.util.Map;
import java.util.function.BiPredicate;
import org.apache.catalina.session.StandardSession;

/** A session that exists only to be written. Tomcat would strip the live one of what it can't serialise. */
final class SessionCopy extends StandardSession {

  private static final long serialVersionUID = 1L;

  private SessionCopy(StandardSession live) {
    super(live.getManager());
    id = live.getIdInternal();
    creationTime = live.getCreationTimeInternal();
    lastAccessedTime = live.getLastAccessedTimeInternal();
    thisAccessedTime = live.getThisAccessedTimeInternal();
    maxInactiveInterval = live.getMaxInactiveInterval();
    isValid = true;
    authType = live.getAuthType();
    principal = live.getPrincipal();
    live.getNoteNames().forEachRemaining(name -> notes.compute(name, (same, absent) -> live.getNote(name)));
  }

  /** Serialises the session with those of its attributes that Tomcat would store and `isWanted` accepts. */
  static byte[] bytesOf(
    StandardSession live,
    Map<String, Object> attributes,
    BiPredicate<String, Object> isWanted
  ) throws IOException {
    SessionCopy copy = new SessionCopy(live);
    attributes.forEach((name, value) -> {
      boolean isStorable = copy.isAttributeDistributable(name, value) && !copy.exclude(name, value);
      if (isStorable && isWanted.test(name, value)) copy.attributes.put(name, value);
    });
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream objects = new ObjectOutputStream(bytes)) {
      copy.writeObjectData(objects);
    }
    return bytes.toByteArray();
  }
}
