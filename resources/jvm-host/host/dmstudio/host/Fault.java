package dmstudio.host;

import java.io.PrintWriter;
import java.io.StringWriter;

/** A thrown exception: its root cause in a line, and its whole stack. */
public record Fault(String reason, String detail) {
  /** A limit, since causes may form a cycle. */
  private static final int DEEPEST_CAUSE = 50;

  static Fault of(Throwable thrown) {
    Throwable root = thrown;
    for (int depth = 0; root.getCause() != null && depth < DEEPEST_CAUSE; depth++) root = root.getCause();
    return new Fault(Output.shortened(root.toString()), stackOf(thrown));
  }

  public static String stackOf(Throwable thrown) {
    StringWriter text = new StringWriter();
    thrown.printStackTrace(new PrintWriter(text));
    return Output.shortened(text.toString().stripTrailing());
  }
}
