package dev.smvbeam.runners.cli.internal.command;

import dev.smvbeam.runners.cli.internal.Table;
import dev.smvbeam.runners.cli.internal.options.AppOptions;
import dev.smvbeam.runners.cli.internal.options.EngineOptions;
import dev.smvbeam.runners.cli.internal.options.FileFormat;
import dev.smvbeam.runners.cli.internal.options.FileOptions;
import dev.smvbeam.runners.cli.internal.print.Console;
import dev.smvbeam.runners.cli.internal.print.ProgressDisplay;
import dev.smvbeam.runners.cli.internal.print.ReadReport;
import dev.smvbeam.runners.core.internal.app.Application;
import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.runners.core.internal.run.Engines;
import dev.smvbeam.runners.core.internal.run.Outcome;
import dev.smvbeam.runners.core.internal.run.Query;
import dev.smvbeam.runners.core.internal.run.Run;
import dev.smvbeam.runners.core.internal.store.Metadata;
import dev.smvbeam.runners.core.internal.store.Store;
import dev.smvbeam.schema.DiscoveredSchema;
import dev.smvbeam.sdk.spi.RowSource;
import java.io.File;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.Row;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * Opens the files and datasets that a command names, and runs queries over them. The application
 * loads only if it is needed.
 */
final class Operands implements AutoCloseable {
  /** The options of commands that take files or datasets. */
  static final class Options {
    @Option(
        names = "--schema",
        order = 10,
        paramLabel = "FILE",
        description =
            "The schema of the files (default: each one's sibling, or else a discovered one).")
    @Nullable String schemaPath;

    @Option(
        names = "--max-rejects",
        order = 14,
        paramLabel = "N",
        description = "How many records of a file may be unreadable (default: 0).")
    long maxRejects;

    @Mixin FileOptions file = new FileOptions();
    @Mixin EngineOptions engine = new EngineOptions();
    @Mixin AppOptions app = new AppOptions();
  }

  private final Options options;
  private final Console console;
  private final Engines engines;
  private final List<Run> runs = new CopyOnWriteArrayList<>();
  private final Interruption interruption;
  private @Nullable Application app;

  Operands(Options options, Console console) {
    this.options = options;
    this.console = console;
    engines = new Engines(options.engine.choice());
    options.app.sendLogsToFile("warn");
    interruption = new Interruption(console, this::cancel);
  }

  private void cancel() {
    runs.forEach(Run::cancel);
    engines.cancel();
  }

  /** Whatever exists as a file, or cannot be a dataset's name, is a file. */
  boolean isFile(String name) {
    return new File(name).exists()
        || !options.app.hasApplication()
        || !name.matches("[\\p{L}\\p{N}_.]+")
        || (FileFormat.byExtension(name) != null && name.matches(".*\\.[a-z]+"))
        || name.matches(".*\\.(txt|gz|bz2|zst|zip)");
  }

  Table open(String name) {
    if (isFile(name)) {
      RowSource rows =
          options.file.open(name, options.schemaPath, DiscoveredSchema.DEFAULT_SAMPLE, console);
      return new Table(name, rows, rows.bytes());
    }
    return Table.of(name, store(), result(name));
  }

  /** A dataset's current result, computed now if it is stale. */
  Metadata result(String name) {
    Node node = app().graph().find(name);
    Run run = new Run(app(), engines, false, new ProgressDisplay(console));
    runs.add(run);
    for (Outcome outcome : run.execute(List.of(node), false)) {
      if (outcome.failure() != null) {
        throw outcome.failure();
      }
    }
    return run.result(node);
  }

  Store store() {
    return new Store(app().settings());
  }

  private Application app() {
    if (app == null) {
      app = options.app.load(console);
    }
    return app;
  }

  List<Row> query(Table table, UnaryOperator<PCollection<Row>> logic) {
    return query(List.of(table), rows -> logic.apply(rows.get(0)));
  }

  List<Row> query(List<Table> tables, Function<List<PCollection<Row>>, PCollection<Row>> logic) {
    Query.Answer answer =
        new Query(engines, app != null ? app.settings() : options.app.settings())
            .run(
                tables.stream().map(Table::rows).toList(),
                tables.stream().mapToLong(Table::bytes).sum(),
                new ProgressDisplay(console)::starting,
                logic);
    answer.reads().forEach(tally -> ReadReport.print(console, tally, options.maxRejects));
    return answer.rows();
  }

  @Override
  public void close() {
    try (interruption;
        engines) {
      runs.forEach(Run::close);
    } finally {
      Optional.ofNullable(app).ifPresent(Application::close);
    }
  }
}
