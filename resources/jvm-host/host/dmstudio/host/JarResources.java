package dmstudio.host;

import dmstudio.host.ExclusiveUses.Use;
import dmstudio.host.JdkCalls.Watch;
import java.io.IOException;
import java.lang.instrument.UnmodifiableClassException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.channels.DatagramChannel;
import java.nio.channels.FileLock;
import java.nio.channels.NetworkChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;

/** The ports, file locks and child processes of an executable jar. */
final class JarResources {

  /** `wanted` is the port that the application asked for. */
  record Listener(String host, int port, int wanted) {}

  /** `isFixed` is true for a port of the application's own choice, which a second revision could not have. */
  private record Binding(AutoCloseable socket, int wanted, boolean isFixed) {
    boolean isClosed() {
      return socket instanceof ServerSocket plain ? plain.isClosed() : !((NetworkChannel) socket).isOpen();
    }

    /** Null until the socket is bound, and once it is closed. */
    InetSocketAddress address() {
      try {
        if (isClosed()) return null;
        return (InetSocketAddress) (
          socket instanceof ServerSocket plain
            ? plain.getLocalSocketAddress()
            : ((NetworkChannel) socket).getLocalAddress()
        );
      } catch (IOException closed) {
        return null;
      }
    }
  }

  private static final String LOOPBACK = "127.0.0.1";

  private volatile int httpPort = -1;
  private volatile Set<Integer> serverPorts = Set.of();
  private final Queue<Binding> bindings = new ConcurrentLinkedQueue<>();
  private final boolean isWatched;
  /** Outlasts the lock, since a database that is opened for each request is closed most of the time. */
  private volatile Path locked;
  private volatile boolean hasStartedProgram;

  JarResources() {
    isWatched = watch();
  }

  /** Call before the application runs. */
  void setPorts(int httpPort, Set<Integer> serverPorts) {
    this.httpPort = httpPort;
    this.serverPorts = serverPorts;
  }

  /** The open TCP ports, the oldest first. */
  List<Listener> listeners() {
    List<Listener> listeners = new ArrayList<>();
    for (Binding each : bindings) {
      InetSocketAddress address = each.address();
      if (address == null || each.socket() instanceof DatagramChannel) continue;
      String host = address.getAddress().isAnyLocalAddress()
        ? LOOPBACK
        : address.getAddress().getHostAddress();
      listeners.add(new Listener(host, address.getPort(), each.wanted()));
    }
    return listeners;
  }

  /** Listing them takes a look at every process of the machine, which most jars are spared. */
  List<ProcessHandle> children() {
    return hasStartedProgram ? ProcessHandle.current().descendants().toList() : List.of();
  }

  Use findExclusiveUse() {
    for (Binding each : bindings) {
      if (each.isFixed() && each.address() != null) return new Use(
        "port",
        Integer.toString(each.wanted()),
        null
      );
    }
    if (locked != null) return new Use("locked", locked.toString(), null);
    return isWatched ? null : new Use("unknown", "", null);
  }

  private boolean watch() {
    try {
      List<Watch> watches = new ArrayList<>(ResourceWatches.ofBinds(this::onBind));
      watches.addAll(ResourceWatches.ofLocks(this::onLock));
      watches.add(ResourceWatches.ofPrograms(() -> hasStartedProgram = true));
      return JdkCalls.watch(watches);
    } catch (
      IOException
      | ReflectiveOperationException
      | UnmodifiableClassException
      | RuntimeException
      | LinkageError error
    ) {
      System.err.println("dm Studio can't watch this JVM's ports and locks: " + error);
      return false;
    }
  }

  /**
   * The given port is for the core's proxy alone. Any free port stands in for one that the core holds, and for the given
   * one if the application has read that from two properties for two servers.
   */
  private InetSocketAddress onBind(AutoCloseable socket, InetSocketAddress address) {
    int wanted = address.getPort();
    boolean isTcp = !(socket instanceof DatagramChannel);
    boolean isGiven = isTcp && wanted == httpPort;
    bindings.removeIf(Binding::isClosed);
    boolean isMoved = isGiven ? isOpen(httpPort) : isTcp && serverPorts.contains(wanted);
    bindings.add(new Binding(socket, wanted, wanted != 0 && !isGiven && !isMoved));
    if (isMoved) return new InetSocketAddress(LOOPBACK, 0);
    return isGiven ? new InetSocketAddress(LOOPBACK, wanted) : address;
  }

  private boolean isOpen(int port) {
    for (Listener each : listeners()) if (each.port() == port) return true;
    return false;
  }

  private void onLock(FileLock lock, Path file) {
    Path folder = Path.of("").toAbsolutePath();
    Path whole = file.toAbsolutePath().normalize();
    locked = whole.startsWith(folder) ? folder.relativize(whole) : whole;
  }
}
