package dmstudio.host;

import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** A step of the JVM's start that runs on a thread of its own, beside the next ones. */
public final class Meanwhile<T> {

  private final FutureTask<T> task;

  public Meanwhile(Callable<T> step) {
    task = new FutureTask<>(step);
    Thread thread = new Thread(task, Core.THREAD_NAME + " start");
    thread.setDaemon(true);
    thread.start();
  }

  T await() throws ExecutionException, InterruptedException {
    return task.get();
  }
}
