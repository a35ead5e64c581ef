package dmstudio.host;

import java.util.Collections;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;

/** Which application some code belongs to. An owner is the id of one run of an application. */
public final class Owners {

  private static final StackWalker STACK = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);
  private static final Map<ClassLoader, String> BY_LOADER = Collections.synchronizedMap(new WeakHashMap<>());
  private static final Map<String, Set<String>> REPLACED = new ConcurrentHashMap<>();

  private Owners() {}

  /** Gives the loader an owner, which its child loaders inherit. */
  public static void assign(ClassLoader loader, String owner) {
    BY_LOADER.put(loader, owner);
  }

  /** The loader's owner, or null if it belongs to no application. */
  public static String of(ClassLoader loader) {
    for (ClassLoader each = loader; each != null; each = each.getParent()) {
      String owner = BY_LOADER.get(each);
      if (owner != null) return owner;
    }
    return null;
  }

  /** The innermost application on the stack, so a shared library's work counts for its caller. */
  static String current() {
    return STACK.walk(frames ->
      frames
        .map(frame -> of(frame.getDeclaringClass().getClassLoader()))
        .filter(Objects::nonNull)
        .findFirst()
    ).orElseGet(() -> of(Thread.currentThread().getContextClassLoader()));
  }

  /** True if either of the two owners is taking over from the other. */
  public static boolean replaceEachOther(String one, String other) {
    if (one == null || other == null) return false;
    return (
      REPLACED.getOrDefault(one, Set.of()).contains(other) ||
      REPLACED.getOrDefault(other, Set.of()).contains(one)
    );
  }

  /** The owner also replaces what its predecessors replaced, since those runs may still be draining. */
  static void open(String owner, Set<String> replaced) {
    Set<String> all = new HashSet<>(replaced);
    for (String each : replaced) all.addAll(REPLACED.getOrDefault(each, Set.of()));
    all.retainAll(REPLACED.keySet());
    REPLACED.put(owner, all);
  }

  static void close(String owner) {
    REPLACED.remove(owner);
  }
}
