package dmstudio.tools;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import java.io.BufferedReader;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Answers the core's requests to Maven's resolver, one line of JSON each. `maven-resolver.ts` is the other end. */
public final class Main {

  private record Request(String method, List<String> arguments) {}

  private static final Gson GSON = new Gson();
  private static final PrintStream CORE = new PrintStream(
    new FileOutputStream(FileDescriptor.out),
    true,
    UTF_8
  );

  private static Queries queries;

  /** The arguments are the paths of the user's settings and, if there is one, of the installed Maven's. */
  public static void main(String[] arguments) throws IOException {
    // Maven logs to standard output, which carries the answers.
    System.setOut(System.err);
    ExecutorService worker = Executors.newSingleThreadExecutor();
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line; (line = requests.readLine()) != null; ) {
      Request request = GSON.fromJson(line, Request.class);
      worker.execute(() -> answer(request, arguments));
    }
    // The core has finished, cancelled or died, so a download that is under way has no use.
    Runtime.getRuntime().halt(0);
  }

  private static void answer(Request request, String[] settingsFiles) {
    try {
      if (queries == null) {
        File global = settingsFiles.length > 1 ? new File(settingsFiles[1]) : null;
        queries = new Queries(
          new Repositories(new File(settingsFiles[0]), global, file -> send("downloading", file))
        );
      }
      List<String> arguments = request.arguments();
      Object result = switch (request.method()) {
        case "dependenciesOf" -> queries.dependenciesOf(arguments.get(0));
        case "dependenciesIn" -> queries.dependenciesIn(new File(arguments.get(0)));
        case "resolve" -> queries.resolve(arguments);
        case "releaseOf" -> queries.releaseOf(arguments.get(0));
        default -> throw new IllegalArgumentException(request.method());
      };
      send("result", result);
    } catch (Throwable error) {
      send("error", Queries.reasonOf(error));
    }
  }

  private static void send(String key, Object value) {
    CORE.println(GSON.toJson(Map.of(key, value)));
  }
}
