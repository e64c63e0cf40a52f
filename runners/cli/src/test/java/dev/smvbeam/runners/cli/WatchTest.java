package dev.smvbeam.runners.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.smvbeam.runners.cli.internal.command.Commands;
import dev.smvbeam.runners.cli.internal.print.Console;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WatchTest {
  private static final String WAITING = "Watching for changes";

  @TempDir Path dir;

  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();

  /** What the command prints up to its next wait. */
  private String nextRound() throws InterruptedException {
    for (long end = System.nanoTime() + Duration.ofMinutes(2).toNanos();
        !printed.toString(UTF_8).contains(WAITING) && System.nanoTime() < end; ) {
      Thread.sleep(20);
    }
    String text = printed.toString(UTF_8);
    printed.reset();
    assertThat(text).contains(WAITING);
    return text;
  }

  /** On Spark one context serves every version of the module's own code. */
  @ParameterizedTest
  @ValueSource(strings = {"direct", "spark"})
  void editsAndNewFilesAreRunInOneProcess(String runner) throws InterruptedException {
    TestApp app =
        TestApp.in(dir)
            .file("data/input/days.schema", "n: Long\n")
            .file("data/input/days/1.csv", "n\n1\n")
            .source(
                "Days",
                "public class Days extends SmvCsvFile { public String path() { return \"days\"; } }")
            .module(
                "Coded",
                "Days",
                "rows.apply(MapElements.into(TypeDescriptors.rows()).via(row -> Row.fromRow(row).withFieldValue(\"n\", row.getInt64(\"n\") + 700).build())).setRowSchema(rows.getSchema()).apply(select(fn(\"String\", row -> \"old\" + row.getInt64(\"n\")).as(\"text\")))",
                "")
            .module("Other", "Days", "rows", "")
            .source(
                "File",
                "public class File extends SmvCsvOutputFile { public List<Class<? extends SmvDataset>> requiresDS() { return List.of(Other.class); } public String path() { return \"other.csv\"; } }");
    Thread watch =
        new Thread(
            () ->
                Commands.execute(
                    new String[] {
                      "run",
                      "--run-app",
                      "--watch",
                      "--runner",
                      runner,
                      "--smv-app-dir",
                      dir.toString()
                    },
                    new Console(printed, printed, false)));
    watch.start();
    try {
      assertThat(nextRound()).contains("old701").containsPattern("shop.File +ran");
      app.editClass(
          "Coded",
          "700).build())).setRowSchema(rows.getSchema()).apply(select(fn(\"String\", row -> \"old",
          "800).build())).setRowSchema(rows.getSchema()).apply(select(fn(\"String\", row -> \"new");
      assertThat(nextRound())
          .contains("new801")
          .containsPattern("shop.Other +cached")
          .containsPattern("shop.File +cached");
      app.editClass("Other", "return rows", "return rowz");
      assertThat(nextRound()).contains("Cannot compile", "rowz");
      app.editClass("Other", "return rowz", "return rows.apply(select(\"n\"))");
      assertThat(nextRound())
          .containsPattern("shop.Other +ran")
          .containsPattern("shop.File +cached");
      app.file("data/input/days/2.csv", "n\n2\n");
      assertThat(nextRound())
          .contains("days/2.csv is new", "new802")
          .containsPattern("shop.File +ran");
    } finally {
      watch.interrupt();
      watch.join();
    }
  }

  @Test
  void itPublishesNothing() {
    TestApp.in(dir)
        .smv("run", "--run-app", "--watch", "--publish-jdbc")
        .exits(2, "--watch runs on this machine");
  }
}
