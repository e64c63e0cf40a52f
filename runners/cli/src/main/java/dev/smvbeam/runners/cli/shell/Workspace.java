package dev.smvbeam.runners.cli.shell;

import static java.util.Objects.requireNonNull;

import dev.smvbeam.engine.internal.audit.Reject;
import dev.smvbeam.engine.internal.audit.Tally;
import dev.smvbeam.engine.internal.task.Progress;
import dev.smvbeam.io.csv.internal.CsvStoreFormat;
import dev.smvbeam.runners.cli.internal.options.AppOptions;
import dev.smvbeam.runners.cli.internal.options.EngineOptions;
import dev.smvbeam.runners.cli.internal.options.FileFormat;
import dev.smvbeam.runners.cli.internal.options.FileOptions;
import dev.smvbeam.runners.cli.internal.print.Console;
import dev.smvbeam.runners.cli.internal.print.PlanPrinter;
import dev.smvbeam.runners.cli.internal.print.ProgressDisplay;
import dev.smvbeam.runners.cli.internal.print.ReadReport;
import dev.smvbeam.runners.cli.internal.publish.TablePublisher;
import dev.smvbeam.runners.core.internal.app.Application;
import dev.smvbeam.runners.core.internal.app.BeamOptions;
import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.runners.core.internal.run.Engines;
import dev.smvbeam.runners.core.internal.run.Outcome;
import dev.smvbeam.runners.core.internal.run.Query;
import dev.smvbeam.runners.core.internal.run.Run;
import dev.smvbeam.runners.core.internal.store.Metadata;
import dev.smvbeam.runners.core.internal.store.Store;
import dev.smvbeam.schema.DataException;
import dev.smvbeam.schema.DiscoveredSchema;
import dev.smvbeam.schema.SetupException;
import dev.smvbeam.schema.SmvException;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.sdk.SmvDataset;
import dev.smvbeam.sdk.internal.file.Storage;
import dev.smvbeam.sdk.internal.settings.Settings;
import dev.smvbeam.sdk.spi.PartWriter;
import dev.smvbeam.sdk.spi.RowSource;
import dev.smvbeam.sdk.spi.SqlEngine;
import dev.smvbeam.sdk.spi.StoreFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PDone;
import org.apache.beam.sdk.values.Row;
import org.jspecify.annotations.Nullable;

/** What a shell keeps from one command to the next: the application, a warm runner, and rows. */
final class Workspace implements AutoCloseable {

  private static volatile @Nullable Workspace current;

  enum Mode {
    USUAL,
    FORCED,
    UNSTORED
  }

  final Console console;
  final LiveCode code;
  private final AppOptions options;

  private final String scratch;
  private final List<Run> runs = new CopyOnWriteArrayList<>();
  private final Map<String, DataFrame> named = new HashMap<>();
  private final ProgressDisplay listener;
  private final Engines engines;
  private volatile @Nullable Runnable canceller;

  Workspace(AppOptions options, EngineOptions engine, Console console) throws IOException {
    this.options = options;

    this.console = console;
    engines = new Engines(engine.choice());
    listener = new ProgressDisplay(console);
    scratch = Files.createTempDirectory("smv-shell").toString();
    try {
      code = new LiveCode(options, Path.of(scratch), console);
    } catch (IOException | RuntimeException e) {
      Storage.deleteTree(scratch);
      throw e;
    }
    // Code at the prompt may parse Beam's flags for a pipeline of its own.
    BeamOptions.registerAll();
    current = this;
  }

  static Workspace current() {
    Workspace space = current;
    if (space == null) {
      throw new SetupException(
          "The functions of Shell work only in \"smv shell\". In a pipeline, use Smv.resolve.");
    }
    return space;
  }

  /** Loads the application again if it has changed, and tells whether it had. */
  boolean refresh() {
    return code.refresh();
  }

  Application app() {
    return code.application();
  }

  Settings settings() {
    return code.settings();
  }

  Store store() {
    return new Store(settings());
  }

  String path(String relative) {
    return Storage.resolve(settings().dataDir(), relative);
  }

  Node find(String name) {
    Class<? extends SmvDataset> declared = code.declaredDataset(name);
    return declared != null ? find(declared) : app().graph().find(name);
  }

  Node find(Class<? extends SmvDataset> type) {
    return app().graph().include(code.currentVersionOf(type));
  }

  DataFrame resolve(Node node, Mode mode) {
    Run run = run(node, mode);
    Metadata result = run.result(node);
    if (result.rejected() > 0) {
      console.notice(
          node
              + " has "
              + Messages.count(result.rejected(), "reject")
              + ". To see them: rejects(\""
              + node.simpleName()
              + "\")");
    }
    return DataFrame.stored(
            this,
            run.store().rows(result),
            result.rows(),
            visitor -> run.store().forEachReject(result, visitor),
            node.dataset().isInput())
        .labelled(node.fqn());
  }

  private Run run(Node node, Mode mode) {
    Settings settings =
        mode == Mode.UNSTORED ? options.settingsWithStoreIn(newFolder()) : settings();
    Run run = new Run(app(), settings, engines, mode == Mode.FORCED, listener);
    runs.add(run);
    for (Outcome outcome : cancellable(run::cancel, () -> run.execute(List.of(node), false))) {
      SmvException failure = outcome.failure();
      if (failure instanceof DataException
          && mode != Mode.UNSTORED
          && outcome.metadata() != null
          && outcome.metadata().rejected() > 0) {
        throw new DataException(
            failure.getMessage()
                + "\n  To see its rejects: rejects(\""
                + outcome.node().simpleName()
                + "\")",
            failure);
      } else if (failure != null) {
        throw failure;
      } else if (!outcome.isUsable() && outcome.node().equals(node)) {
        throw new CancellationException();
      }
    }
    return run;
  }

  void exportToHive(Node node) {
    TablePublisher publisher = new TablePublisher(settings(), List.of(node), true, false);
    publisher.publish(run(node, Mode.USUAL), engines, console);
  }

  DataFrame open(
      FileFormat format, String path, @Nullable String schemaPath, @Nullable String part) {
    RowSource records =
        FileOptions.of(format, part)
            .open(
                path(path),
                schemaPath == null ? null : path(schemaPath),
                DiscoveredSchema.DEFAULT_SAMPLE,
                console);
    return DataFrame.unread(this, records, records.bytes()).labelled(path);
  }

  void name(String tableName, DataFrame table) {
    named.put(tableName, table);
  }

  Map<String, DataFrame> tablesIn(SqlEngine.Query query) {
    Set<String> known = new TreeSet<>(named.keySet());
    known.addAll(code.datasetNames());
    Map<String, DataFrame> tables = new LinkedHashMap<>();
    for (String written : SqlEngine.load().references(query.text(), query.isSpark()).tables()) {
      known.stream()
          .filter(
              name ->
                  known.contains(written) ? name.equals(written) : name.equalsIgnoreCase(written))
          .findFirst()
          .ifPresent(
              name ->
                  tables.put(
                      written,
                      named.containsKey(name) ? named.get(name) : resolve(find(name), Mode.USUAL)));
    }
    return tables;
  }

  Query.Kept keep(List<RowSource> sources, long bytes, DataFrame.Logic logic) {
    Query.Kept kept =
        watched(
            progress ->
                new Query(engines, settings())
                    .keep(newFolder(), sources, bytes, progress, logic::expand));
    for (Tally read : kept.reads()) {
      ReadReport.print(console, read, Long.MAX_VALUE);
      if (read.count(Tally.PARSE_REJECTS) > 0) {
        console.say("They are left out. rejects() gives them.");
      }
    }
    return kept;
  }

  void explain(List<String> names, List<RowSource> sources, DataFrame.Logic logic) {
    console.print(
        PlanPrinter.text(new Query(engines, settings()).explain(names, sources, logic::expand)));
  }

  void write(RowSource rows, long bytes, PTransform<PCollection<Row>, PDone> writer) {
    boolean unused =
        watched(
            progress -> {
              new Query(engines, settings()).write(newFolder(), rows, bytes, writer, progress);
              return true;
            });
  }

  DataFrame rejects(DataFrame.Rejects rejects) {
    StoreFormat format = new CsvStoreFormat();
    String file = Storage.join(newFolder(), "rejects.csv");
    long[] count = {0};
    try (PartWriter writer = format.writer(Reject.SCHEMA).open(Storage.create(file))) {
      rejects.forEach(
          values -> {
            writer.write(values);
            return ++count[0] > 0;
          });
    } catch (IOException e) {
      throw Storage.failure("write", file, e);
    }
    RowSource rows = format.read(Reject.SCHEMA, List.of(requireNonNull(Storage.stat(file))));
    return DataFrame.stored(this, rows, count[0], visitor -> {}, true);
  }

  private String newFolder() {
    return Storage.join(scratch, Storage.uniqueId());
  }

  private <T> T watched(Function<Progress, T> job) {
    try (Progress progress = Progress.watch()) {
      return cancellable(
          () -> {
            progress.cancel();
            engines.cancel();
          },
          () -> listener.during("The query", progress, () -> job.apply(progress)));
    }
  }

  private <T> T cancellable(Runnable cancel, Supplier<T> job) {
    canceller = cancel;
    try {
      return job.get();
    } finally {
      canceller = null;
    }
  }

  /** Stops the running job; false if there is none. Any thread may call this. */
  boolean cancel() {
    Runnable running = canceller;
    if (running != null) {
      running.run();
    }
    return running != null;
  }

  @Override
  public synchronized void close() {
    current = null;
    try (code) {
      runs.forEach(Run::close);
      runs.clear();
      engines.close();
    } finally {
      Storage.deleteTree(scratch);
    }
  }
}
