package dmstudio.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.ToNumberPolicy;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.net.Socket;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;

/** Calls to and from the core, as JSON lines in birpc's form: a question `q` has a method and arguments. */
public final class Core {

  static final Gson JSON = new GsonBuilder()
    .setObjectToNumberStrategy(ToNumberPolicy.LONG_OR_DOUBLE)
    .create();

  /** The names of the host's own threads start with this. */
  static final String THREAD_NAME = "dm Studio";

  private record Handler(Object target, Method method) {}

  private final Socket socket;
  private final AtomicLong lastId = new AtomicLong();
  private final Map<String, CompletableFuture<JsonElement>> awaited = new ConcurrentHashMap<>();
  private final ExecutorService workers = Executors.newCachedThreadPool(work ->
    new Thread(work, THREAD_NAME)
  );

  Core(int port, String secret) throws IOException {
    socket = new Socket("127.0.0.1", port);
    socket.setTcpNoDelay(true);
    socket.getOutputStream().write(secret.getBytes(UTF_8));
  }

  /** Sends an event. Blocks while the core is behind, which slows an application that floods its trace. */
  public void tell(String method, Object... args) {
    send(Map.of("t", "q", "m", method, "a", Arrays.asList(args)));
  }

  public <T> T ask(Class<T> type, String method, Object... args) {
    String id = Long.toString(lastId.incrementAndGet());
    CompletableFuture<JsonElement> answer = new CompletableFuture<>();
    awaited.put(id, answer);
    send(Map.of("t", "q", "i", id, "m", method, "a", Arrays.asList(args)));
    return JSON.fromJson(answer.join(), type);
  }

  /** Answers with the targets' public methods, each call on a thread of its own, until the core is gone. */
  void serve(Object... targets) {
    Map<String, Handler> handlers = new HashMap<>();
    for (Object target : targets) {
      for (Method method : target.getClass().getDeclaredMethods()) {
        if (Modifier.isPublic(method.getModifiers())) handlers.put(
          method.getName(),
          new Handler(target, method)
        );
      }
    }
    try (BufferedReader lines = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        JsonObject message = JsonParser.parseString(line).getAsJsonObject();
        if (message.has("m")) workers.execute(() ->
          answer(message, handlers.get(message.get("m").getAsString()))
        );
        else settle(message);
      }
    } catch (IOException gone) {
      // A connection reset means the same as the end of the stream.
    }
  }

  private void settle(JsonObject message) {
    CompletableFuture<JsonElement> answer = awaited.remove(message.get("i").getAsString());
    if (message.has("e")) answer.completeExceptionally(
      new IllegalStateException(message.get("e").getAsString())
    );
    else answer.complete(message.get("r"));
  }

  private void answer(JsonObject question, Handler handler) {
    Map<String, Object> reply = new HashMap<>(Map.of("t", "s", "i", question.get("i")));
    try {
      JsonArray given = question.getAsJsonArray("a");
      Type[] types = handler.method().getGenericParameterTypes();
      Object[] args = new Object[types.length];
      for (int index = 0; index < given.size(); index++) args[index] = JSON.fromJson(
        given.get(index),
        types[index]
      );
      reply.put("r", JSON.toJsonTree(handler.method().invoke(handler.target(), args)));
    } catch (InvocationTargetException thrown) {
      reply.put("e", Fault.of(thrown.getCause()));
    } catch (ReflectiveOperationException | RuntimeException error) {
      reply.put("e", Fault.of(error));
    }
    send(reply);
  }

  private void send(Map<String, Object> message) {
    byte[] line = (JSON.toJson(message) + "\n").getBytes(UTF_8);
    try {
      synchronized (socket) {
        socket.getOutputStream().write(line);
      }
    } catch (IOException gone) {
      // The reading thread notices that the core is gone too, and ends the process.
    }
  }
}
