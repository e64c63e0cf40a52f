package dev.smvbeam.runners.cli.internal.command;

import static java.util.stream.Collectors.joining;

import dev.smvbeam.engine.internal.audit.Reject;
import dev.smvbeam.engine.internal.audit.Tally;
import dev.smvbeam.runners.cli.internal.Table;
import dev.smvbeam.runners.cli.internal.init.Scaffold;
import dev.smvbeam.runners.cli.internal.options.FileOptions;
import dev.smvbeam.runners.cli.internal.print.Console;
import dev.smvbeam.runners.cli.internal.suggest.Suggestions;
import dev.smvbeam.runners.core.internal.run.EngineChoice;
import dev.smvbeam.runners.core.internal.run.Engines;
import dev.smvbeam.runners.core.internal.run.Query;
import dev.smvbeam.schema.DiscoveredSchema;
import dev.smvbeam.schema.SetupException;
import dev.smvbeam.schema.SmvException;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.sdk.internal.settings.Settings;
import dev.smvbeam.sdk.spi.RowSource;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Start a new application, with a test.",
    footer = {"  smv init shop", "  smv init shop --from accounts.csv"})
final class InitCommand extends BaseCommand {
  @Parameters(
      paramLabel = "DIR",
      description = "A new or empty folder. Its name becomes the package.")
  Path dir = Path.of("");

  @Option(
      names = "--from",
      order = 1,
      paramLabel = "FILE",
      description =
          "Start from a copy of this file or folder, with its schema or a discovered one.")
  @Nullable String from;

  @Mixin FileOptions file = new FileOptions();

  @Override
  int execute(Console console) {
    String[] present = dir.toAbsolutePath().toFile().list((folder, name) -> !name.equals(".git"));
    if (Files.exists(dir) && (present == null || present.length > 0)) {
      throw new SetupException(
          dir.toAbsolutePath().normalize() + " is not an empty folder. Name a new one.");
    }
    Scaffold scaffold = new Scaffold(dir.toAbsolutePath().normalize());
    if (from == null) {
      scaffold.writeSample();
    } else {
      FileOptions.Draft draft = file.draft(from, console);
      String copy = scaffold.copyData(draft);
      scaffold.writeFrom(draft, copy, rulesOf(copy, console));
    }
    String folder =
        dir.toString().matches("[\\w./-]*")
            ? dir.toString()
            : "'" + dir.toString().replace("'", "'\\''") + "'";
    console.println(
        "Created an application in "
            + dir
            + ". Next:\n\n  cd "
            + folder
            + "\n  smv run --run-app\n  mvn test");
    return 0;
  }

  private String rulesOf(String path, Console console) {
    Console silent =
        new Console(OutputStream.nullOutputStream(), OutputStream.nullOutputStream(), false);
    try (Engines engines = new Engines(new EngineChoice(null, null))) {
      RowSource rows = file.open(path, null, DiscoveredSchema.DEFAULT_SAMPLE, silent);
      Suggestions found =
          Suggestions.of(
              new Table(path, rows, rows.bytes()),
              (table, logic) -> {
                Query.Answer answer =
                    new Query(engines, Settings.none())
                        .run(
                            List.of(rows),
                            table.bytes(),
                            runner -> {},
                            tables -> logic.apply(tables.get(0)));
                warnOfRejects(answer.reads().get(0), console);
                return answer.rows();
              });
      found
          .totalsNotice()
          .ifPresent(
              notice ->
                  console.notice(
                      notice + " Remove its .warnOnly(), or sums will count everything twice."));
      return found.isEmpty() ? "" : found.method(true);
    } catch (SmvException e) {
      console.notice("No rules are suggested. " + e.getMessage());
      return "";
    }
  }

  private static void warnOfRejects(Tally read, Console console) {
    long rejects = read.count(Tally.PARSE_REJECTS);
    if (rejects > 0) {
      console.notice(
          Stream.of(
                  Stream.of(
                      Messages.count(rejects, "record")
                          + " cannot be read, so the first run will fail."),
                  read.samples(Tally.PARSE_REJECTS).stream().limit(3).map(Reject::describe),
                  read.diagnoses().stream(),
                  Stream.of(
                      "Correct the data or its schema, or add Policy.failParserCount(n) to dqm()."))
              .flatMap(lines -> lines)
              .collect(joining("\n  ")));
    }
  }
}
