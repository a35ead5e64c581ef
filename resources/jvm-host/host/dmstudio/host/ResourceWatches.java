package dmstudio.host;

import dmstudio.host.JdkCalls.Watch;
import java.lang.reflect.Field;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.channels.FileLock;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;

/** The methods of the JDK through which code binds a port, locks a file or starts a program. */
final class ResourceWatches {

  private static final String CHANNEL = "sun.nio.ch.FileChannelImpl";
  private static final String BIND = "bind(Ljava/net/SocketAddress;I)";
  private static final String BIND_DATAGRAM = "bind(Ljava/net/SocketAddress;)Ljava/nio/channels/Datagram";

  private ResourceWatches() {}

  /** The listener gets a socket that is about to bind, and answers with the address that it is to have. */
  static List<Watch> ofBinds(BiFunction<AutoCloseable, InetSocketAddress, InetSocketAddress> listener) {
    BinaryOperator<Object> onBind = (socket, address) ->
      address instanceof InetSocketAddress inet ? listener.apply((AutoCloseable) socket, inet) : address;
    return List.of(
      new Watch("java.net.ServerSocket", BIND, 0, 1, SocketAddress.class, onBind),
      new Watch("sun.nio.ch.ServerSocketChannelImpl", BIND, 0, 1, SocketAddress.class, onBind),
      new Watch("sun.nio.ch.AsynchronousServerSocketChannelImpl", BIND, 0, 1, SocketAddress.class, onBind),
      new Watch("sun.nio.ch.DatagramChannelImpl", BIND_DATAGRAM, 0, 1, SocketAddress.class, onBind)
    );
  }

  static Watch ofPrograms(Runnable listener) {
    return new Watch("java.lang.ProcessBuilder", "start([", 0, 0, (builder, same) -> listener.run());
  }

  static List<Watch> ofLocks(BiConsumer<FileLock, Path> listener) throws ReflectiveOperationException {
    Agent.open("sun.nio.ch");
    Field path = Class.forName(CHANNEL).getDeclaredField("path");
    path.setAccessible(true);
    BiConsumer<Object, Object> onLock = (lock, channel) -> {
      try {
        if (lock != null && path.get(channel) instanceof String file) listener.accept(
          (FileLock) lock,
          Path.of(file)
        );
      } catch (IllegalAccessException impossible) {
        throw new IllegalStateException(impossible);
      }
    };
    return List.of(
      new Watch(CHANNEL, "lock(JJZ)", JdkCalls.RESULT, 0, onLock),
      new Watch(CHANNEL, "tryLock(JJZ)", JdkCalls.RESULT, 0, onLock)
    );
  }
}
