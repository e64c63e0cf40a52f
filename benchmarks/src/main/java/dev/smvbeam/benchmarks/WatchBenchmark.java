package dev.smvbeam.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.smvbeam.sdk.internal.file.Storage;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * From saving an edit to its printed result: under {@code smv run --watch}, and with a new {@code
 * smv run}.
 */
final class WatchBenchmark {
  private static final int EDITS = 7;
  private static final String MODULE = "src/main/java/retail/etl/MonthlyRevenue.java";

  private WatchBenchmark() {}

  static void run() throws IOException {
    Path watched = copy("app-retail-watched");
    Path fresh = copy("app-retail");
    List<String> command = List.of("run", "--run-app", "--smv-app-dir", fresh.toString());
    double unused = Commands.seconds(command, "revenue");
    List<Double> warm = new ArrayList<>();
    List<Double> cold = new ArrayList<>();
    Process watch =
        new ProcessBuilder(
                Benchmarks.CHECKOUT + "/bin/smv",
                "run",
                "--run-app",
                "--watch",
                "--smv-app-dir",
                watched.toString())
            .redirectErrorStream(true)
            .start();
    try (BufferedReader printed = watch.inputReader(UTF_8)) {
      awaitRound(printed, "revenue");
      for (int edit = 0; edit < EDITS; edit++) {
        long start = System.nanoTime();
        awaitRound(printed, edit(watched, edit));
        warm.add((double) (System.nanoTime() - start) / 1e9);
        cold.add(Commands.seconds(command, edit(fresh, edit)));
      }
    } finally {
      watch.destroy();
    }
    System.err.println("Seconds of each edit: " + warm + ", and " + cold);
    Results.print(
        "Edit a module of `examples/retail` under `smv run --watch`",
        Commands.times("", warm),
        Commands.times("a new `smv run`", cold),
        Results.Target.atLeast(3));
  }

  private static Path copy(String name) {
    Path app = Benchmarks.WORK.resolve(name);
    Storage.deleteTree(app.toString());
    Stream.of("/conf", "/src/main", "/data/input")
        .forEach(
            folder ->
                Commands.copy(Benchmarks.CHECKOUT + "/examples/retail" + folder, app + folder));
    return app;
  }

  /** Renames a column of the result, and gives its new name. */
  private static String edit(Path app, int number) throws IOException {
    String name = "average" + number;
    Files.writeString(
        app.resolve(MODULE),
        Files.readString(app.resolve(MODULE)).replaceFirst("as average\\d*", "as " + name));
    return name;
  }

  private static void awaitRound(BufferedReader printed, String expected) throws IOException {
    StringBuilder text = new StringBuilder();
    for (String line = printed.readLine();
        line != null && !line.startsWith("Watching");
        line = printed.readLine()) {
      text.append(line).append('\n');
    }
    if (text.indexOf(expected) < 0) {
      throw new IOException(text.toString());
    }
  }
}
