package dmstudio.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;

/**
 * Sends the standard streams and java.util.logging to the core, each line with its owner. SLF4J writes to
 * java.util.logging.
 */
public final class Output {

  private static final int LONGEST_LINE = 16_384;
  private static final int LONGEST_ENTRY = 256 * 1024;
  /** Tomcat appends the names of its own containers, which change with each deployment. */
  private static final String CONTAINERS = "org.apache.catalina.core.ContainerBase";
  private static final Map<String, Level> LEVELS = Map.of(
    "error",
    Level.SEVERE,
    "warn",
    Level.WARNING,
    "info",
    Level.INFO,
    "debug",
    Level.FINE,
    "verbose",
    Level.ALL
  );

  private final Core core;
  private final Handler records = new Records();
  private Map<String, String> levels = Map.of();
  /** Keeps the loggers alive, since one that is garbage collected forgets its level. */
  private final List<Logger> configured = new ArrayList<>();

  Output(Core core) {
    this.core = core;
    System.setOut(new PrintStream(new Lines("out"), true, UTF_8));
    System.setErr(new PrintStream(new Lines("err"), true, UTF_8));
    reclaim();
  }

  /** Takes the root logger back from a logging library, which would silence every other application. */
  synchronized void reclaim() {
    Logger root = Logger.getLogger("");
    if (List.of(root.getHandlers()).equals(List.of(records))) return;
    for (Handler handler : root.getHandlers()) root.removeHandler(handler);
    root.addHandler(records);
    setLevels(levels);
  }

  /** Sets the level of each named logger; the root's name is empty. */
  public synchronized void setLevels(Map<String, String> levels) {
    this.levels = levels;
    List<Logger> earlier = List.copyOf(configured);
    configured.clear();
    levels.forEach((name, level) -> {
      Logger logger = Logger.getLogger(name);
      logger.setLevel(LEVELS.get(level));
      configured.add(logger);
    });
    for (Logger logger : earlier) if (!configured.contains(logger)) logger.setLevel(null);
  }

  /** As `server-core/api/shortened.ts`. The core would hold several copies of a longer text. */
  static String shortened(String text) {
    if (text == null || text.length() <= LONGEST_ENTRY) return text;
    int half = LONGEST_ENTRY / 2;
    String note = " \u2026 %d characters left out \u2026 ".formatted(text.length() - LONGEST_ENTRY);
    return text.substring(0, half) + note + text.substring(text.length() - half);
  }

  private final class Lines extends OutputStream {

    private final String stream;
    private final ThreadLocal<ByteArrayOutputStream> unfinished = ThreadLocal.withInitial(
      ByteArrayOutputStream::new
    );

    Lines(String stream) {
      this.stream = stream;
    }

    @Override
    public void write(int value) {
      write(new byte[] { (byte) value }, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
      ByteArrayOutputStream line = unfinished.get();
      for (int index = offset; index < offset + length; index++) {
        byte next = bytes[index];
        boolean startsLetter = (next & 0xc0) != 0x80;
        if (next == '\n' || (startsLetter && line.size() >= LONGEST_LINE)) {
          core.tell("print", Owners.current(), stream, line.toString(UTF_8));
          line.reset();
        }
        if (next != '\n') line.write(next);
      }
    }
  }

  private final class Records extends Handler {

    private final SimpleFormatter formatter = new SimpleFormatter();

    @Override
    public void publish(LogRecord record) {
      String name =
        record.getLoggerName() == null || record.getLoggerName().isEmpty() ? "root" : record.getLoggerName();
      String stack = record.getThrown() == null ? "" : "\n" + Fault.stackOf(record.getThrown());
      String text = shortened(formatter.formatMessage(record)) + stack;
      core.tell(
        "log",
        Owners.current(),
        name.startsWith(CONTAINERS) ? CONTAINERS : name,
        levelOf(record),
        text
      );
    }

    private static String levelOf(LogRecord record) {
      return List.of("error", "warn", "info", "debug")
        .stream()
        .filter(level -> record.getLevel().intValue() >= LEVELS.get(level).intValue())
        .findFirst()
        .orElse("verbose");
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
  }
}
