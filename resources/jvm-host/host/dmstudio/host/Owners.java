package dmstudio.host;

import java.util.Collections;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/** Which application some code belongs to. An owner is the id of one run of an application. */
public final class Owners {

  private static final StackWalker STACK = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);
  private static final Map<ClassLoader, String> BY_LOADER = Collections.synchronizedMap(new WeakHashMap<>());
  private static final Map<ClassLoader, String> SHARED_BUNDLES = Collections.synchronizedMap(
    new WeakHashMap<>()
  );
  private static final Map<String, String> NAMES = new ConcurrentHashMap<>();
  private static final Map<String, Set<String>> REPLACED = new ConcurrentHashMap<>();

  private Owners() {}

  /** Gives the loader an owner, which its child loaders inherit. */
  public static void assign(ClassLoader loader, String owner) {
    BY_LOADER.put(loader, owner);
  }

  /** Marks the loader as that of a repository's bundle, which belongs to no one application. */
  public static void assignShared(ClassLoader loader, String bundleId) {
    SHARED_BUNDLES.put(loader, bundleId);
  }

  static String sharedBundleOf(ClassLoader loader) {
    return SHARED_BUNDLES.get(loader);
  }

  /** The name of the owner's application, or null if the owner is null or closed. */
  static String nameOf(String owner) {
    return owner == null ? null : NAMES.get(owner);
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
    return of(innermost(loader -> of(loader) != null));
  }

  /** The loader of the current application, else of the current repository bundle, else null. */
  static ClassLoader currentUser() {
    ClassLoader application = innermost(loader -> of(loader) != null);
    return application != null ? application : innermost(SHARED_BUNDLES::containsKey);
  }

  /** The loader of the code that has called the JDK. */
  static ClassLoader caller() {
    return innermost(loader -> !isJdk(loader) && loader != Owners.class.getClassLoader());
  }

  static boolean isJdk(ClassLoader loader) {
    return loader == null || loader == ClassLoader.getPlatformClassLoader();
  }

  /** The first matching loader on the stack, else the thread's context loader if it matches, else null. */
  private static ClassLoader innermost(Predicate<ClassLoader> matches) {
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    return STACK.walk(frames ->
      frames
        .map(frame -> frame.getDeclaringClass().getClassLoader())
        .filter(Objects::nonNull)
        .filter(matches)
        .findFirst()
    ).orElseGet(() -> matches.test(context) ? context : null);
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
  static void open(String owner, String name, Set<String> replaced) {
    NAMES.put(owner, name);
    Set<String> all = new HashSet<>(replaced);
    for (String each : replaced) all.addAll(REPLACED.getOrDefault(each, Set.of()));
    all.retainAll(REPLACED.keySet());
    REPLACED.put(owner, all);
  }

  static void close(String owner) {
    REPLACED.remove(owner);
    NAMES.remove(owner);
  }
}
