package dev.smvbeam.runners.cli.internal.print;

import static java.util.stream.Collectors.joining;

import dev.smvbeam.engine.internal.task.Progress;
import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.runners.core.internal.run.EngineChoice;
import dev.smvbeam.runners.core.internal.run.Outcome;
import dev.smvbeam.runners.core.internal.run.RunListener;
import dev.smvbeam.runners.spark.internal.SparkDriver;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.sdk.internal.file.Secrets;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Shows a run as it goes: on a terminal in one line that changes, elsewhere in plain lines. */
public final class ProgressDisplay implements RunListener {
  private static final Duration ON_TERMINAL = Duration.ofMillis(200);
  private static final Duration IN_LOG = Duration.ofSeconds(30);

  private final Console console;
  private @Nullable Timer timer;

  /** For each running job, its line as of now. */
  private final Map<Object, Supplier<String>> running = new LinkedHashMap<>();

  private final Set<String> runnersNamed = new HashSet<>();

  public ProgressDisplay(Console console) {
    this.console = console;
  }

  @Override
  public void starting(String runner) {
    if (runnersNamed.add(runner)) {
      console.say("Running on " + describe(runner) + ".");
    }
  }

  public static String describe(String runner) {
    String submitted = SparkDriver.master();
    return switch (runner) {
      case EngineChoice.DIRECT -> "the DirectRunner";
      case EngineChoice.SPARK ->
          submitted == null ? "embedded Spark" : "Spark at " + Secrets.mask(submitted);
      default -> runner;
    };
  }

  @Override
  public synchronized void jobStarted(Outcome stale, Progress progress) {
    console.say(stale.node() + ": " + Messages.printable(String.join("; ", stale.reasons())));
    follow(stale.node(), stale.node().simpleName(), progress);
  }

  /** Shows a job that computes no dataset, while it runs. */
  public <T> T during(String label, Progress progress, Supplier<T> job) {
    follow(progress, label, progress);
    try {
      return job.get();
    } finally {
      drop(progress);
    }
  }

  private synchronized void follow(Object job, String label, Progress progress) {
    long start = System.nanoTime();
    running.put(
        job,
        () ->
            label
                + ": "
                + describe(
                    progress.rows(), progress.share(), (double) (System.nanoTime() - start) / 1e9));
    if (timer == null) {
      long period = (console.isInteractive() ? ON_TERMINAL : IN_LOG).toMillis();
      timer = new Timer("smv-progress", true);
      timer.schedule(
          new TimerTask() {
            @Override
            public void run() {
              show();
            }
          },
          period,
          period);
    }
  }

  private synchronized void show() {
    String line = running.values().stream().map(Supplier::get).collect(joining("; ", "  ", ""));
    if (timer != null && console.isInteractive()) {
      console.status(Messages.shorten(line, 79));
    } else if (timer != null) {
      console.say(line);
    }
  }

  public static String describe(long rows, double share, double seconds) {
    if (rows == 0) {
      // On a cluster, the rows are read in other processes.
      return seconds < 10 ? "starting" : "running for " + (long) seconds + " s";
    }
    String read =
        Messages.count(rows, "row")
            + ", "
            + Messages.number(Math.round((double) rows / seconds))
            + "/s";
    long left = share == 0 ? 0 : (long) Math.ceil(seconds * (1 - share) / share);
    return share >= 1
        ? Messages.count(rows, "row") + " read, finishing"
        : share == 0
            ? read
            : read
                + ", "
                + (int) (100 * share)
                + "%, "
                + (left < 120 ? left + " s" : left / 60 + " min")
                + " left";
  }

  @Override
  public void jobEnded(Node node) {
    drop(node);
  }

  private synchronized void drop(Object job) {
    running.remove(job);
    if (timer != null && running.isEmpty()) {
      timer.cancel();
      timer = null;
      if (console.isInteractive()) {
        console.status("");
      }
    }
  }

  @Override
  public void notice(String text) {
    console.notice(text);
  }
}
