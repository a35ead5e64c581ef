package dmstudio.host;

import dmstudio.host.JdkCalls.Watch;
import java.io.File;
import java.io.IOException;
import java.lang.instrument.UnmodifiableClassException;
import java.net.InetSocketAddress;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * Sees code bind a port, lock a file, write one or leave Java. Applications share the process, so the system
 * can't say which of them did; only the stack at the moment of the call can.
 */
final class UseWatcher {

  private static final String FILES = "java.nio.file.Files";
  private static final String PATH = "Ljava/nio/file/Path;";
  private static final String PATH_AND_OPTIONS = "(Ljava/nio/file/Path;Ljava/util/Set;";

  private final ExclusiveUses uses;

  private UseWatcher(ExclusiveUses uses) {
    this.uses = uses;
  }

  /** Returns false if this Java can't be watched in full. */
  static boolean reportTo(ExclusiveUses uses) {
    try {
      return JdkCalls.watch(new UseWatcher(uses).watches());
    } catch (
      IOException
      | ReflectiveOperationException
      | UnmodifiableClassException
      | RuntimeException
      | LinkageError error
    ) {
      Logger.getLogger(UseWatcher.class.getName()).log(
        Level.WARNING,
        "Ports and files can't be watched.",
        error
      );
      return false;
    }
  }

  private List<Watch> watches() throws ReflectiveOperationException {
    List<Watch> all = new ArrayList<>(ResourceWatches.ofBinds(this::onBind));
    all.addAll(ResourceWatches.ofLocks(uses::addLock));
    all.addAll(writeWatches());
    return all;
  }

  private List<Watch> writeWatches() {
    return List.of(
      new Watch("java.io.FileOutputStream", "<init>(Ljava/io/File;Z)", 1, 1, this::onWrite),
      new Watch("java.io.RandomAccessFile", "<init>(Ljava/io/File;Ljava/lang/String;)", 1, 2, this::onOpen),
      new Watch("java.io.File", "createNewFile()", 0, 0, this::onWrite),
      new Watch("java.io.File", "renameTo(", 1, 1, this::onWrite),
      new Watch(FILES, "newOutputStream(", 0, 0, this::onWrite),
      new Watch(FILES, "copy(" + PATH + PATH, 1, 1, this::onWrite),
      new Watch(FILES, "move(", 1, 1, this::onWrite),
      new Watch(FILES, "newByteChannel" + PATH_AND_OPTIONS, 0, 1, this::onOpen),
      new Watch("java.nio.channels.FileChannel", "open" + PATH_AND_OPTIONS, 0, 1, this::onOpen),
      new Watch("java.nio.channels.AsynchronousFileChannel", "open" + PATH_AND_OPTIONS, 0, 1, this::onOpen),
      new Watch("java.lang.Runtime", "load0(", 1, 1, this::onLibrary),
      new Watch("java.lang.Runtime", "loadLibrary0(", 1, 1, this::onLibrary),
      ResourceWatches.ofPrograms(uses::addNativeCode)
    );
  }

  /** Port 0 is any free port, which a second revision can have as well. */
  private InetSocketAddress onBind(AutoCloseable socket, InetSocketAddress address) {
    if (address.getPort() != 0) uses.addPort(socket, address.getPort());
    return address;
  }

  /** `mode` is a RandomAccessFile's, or a set of options. */
  private void onOpen(Object file, Object mode) {
    boolean isForWriting =
      mode instanceof Set<?> options
        ? options.contains(StandardOpenOption.WRITE) || options.contains(StandardOpenOption.APPEND)
        : !"r".equals(mode);
    if (isForWriting) onWrite(file, file);
  }

  private void onWrite(Object file, Object same) {
    Path path = file instanceof File plain ? plain.toPath() : (Path) file;
    if (path.getFileSystem() == FileSystems.getDefault()) uses.addWrite(path);
  }

  /** The JDK loads libraries of its own, for images and fonts among others. */
  private void onLibrary(Object caller, Object same) {
    if (!Owners.isJdk(((Class<?>) caller).getClassLoader())) uses.addNativeCode();
  }
}
