package dev.smvbeam.runners.cli.internal.command;

import dev.smvbeam.runners.cli.internal.options.AppOptions;
import dev.smvbeam.runners.cli.internal.print.Console;
import dev.smvbeam.runners.core.internal.app.Application;
import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.schema.SmvException;
import dev.smvbeam.sdk.internal.file.Storage;
import java.nio.file.Path;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Runs again, in this process, whenever an application's code, settings or input files have
 * changed.
 */
final class Watcher {
  private static final long SHORTEST_PAUSE_MILLIS = 100;

  /** A large folder takes long to list, and is looked at less often. */
  private static final int PAUSE_PER_LOOK = 10;

  private final AppOptions options;
  private final Console console;
  private final boolean verbose;

  Watcher(AppOptions options, Console console, boolean verbose) {
    this.options = options;
    this.console = console;
    this.verbose = verbose;
  }

  /** Ends only when the process or the thread is interrupted. */
  void watch(Targets targets, BiConsumer<Application, List<Node>> round) {
    try {
      while (!Interruption.hasCome()) {
        runAndWait(targets, round);
      }
    } catch (InterruptedException e) {
      // The flag stays clear, since Spark cannot be stopped from an interrupted thread.
      console.say("Stopped watching.");
    }
  }

  private void runAndWait(Targets targets, BiConsumer<Application, List<Node>> round)
      throws InterruptedException {
    // Looked at before they are read, so that a change during the run is not missed.
    Object code = code();
    try (Application app = options.load(console)) {
      List<Node> chosen = targets.in(app.graph());
      // A database is not asked ten times a second.
      List<Node> inputs =
          Node.withAncestors(chosen).stream()
              .filter(node -> node.dataset().isInput() && node.instance().table() == null)
              .toList();
      List<Object> before = List.of(code, data(inputs, app));
      try {
        round.accept(app, chosen);
      } catch (SmvException e) {
        int unused = console.fail(e, verbose);
      }
      targets.force = false;
      awaitChange(before, () -> List.of(code(), data(inputs, app)));
    } catch (SmvException e) {
      int unused = console.fail(e, verbose);
      awaitChange(code, this::code);
    }
  }

  /**
   * Returns once there is a change and then a moment without one, since a file may still be being
   * written.
   */
  private void awaitChange(Object before, Supplier<Object> look) throws InterruptedException {
    console.flush();
    console.say("Watching for changes. Ctrl-C stops.");
    for (Object last = before; !Interruption.hasCome(); ) {
      long start = System.nanoTime();
      Object now = look.get();
      if (!now.equals(before) && now.equals(last)) {
        console.say("\n--- A change at " + LocalTime.now(ZoneOffset.UTC).withNano(0) + " UTC ---");
        return;
      }
      last = now;
      Thread.sleep(
          Math.max(
              SHORTEST_PAUSE_MILLIS, PAUSE_PER_LOOK * (System.nanoTime() - start) / 1_000_000));
    }
  }

  private Object code() {
    return orFailure(
        () ->
            options.sources().stream()
                .map(Path::toString)
                .flatMap(
                    path ->
                        Stream.concat(
                            Stream.ofNullable(Storage.stat(path)),
                            Storage.list(path, Integer.MAX_VALUE).stream()))
                .filter(file -> !Storage.nameOf(file.path()).startsWith("."))
                .toList());
  }

  private static List<Object> data(List<Node> inputs, Application app) {
    return inputs.stream()
        .map(input -> orFailure(() -> input.instance().locate(app.settings()).facts()))
        .toList();
  }

  private static Object orFailure(Supplier<Object> look) {
    try {
      return look.get();
    } catch (SmvException e) {
      return String.valueOf(e.getMessage());
    }
  }
}
