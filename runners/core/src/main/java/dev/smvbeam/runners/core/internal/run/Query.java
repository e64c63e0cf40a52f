package dev.smvbeam.runners.core.internal.run;

import static java.util.Objects.requireNonNull;

import dev.smvbeam.engine.internal.audit.RejectFile;
import dev.smvbeam.engine.internal.audit.RowVisitor;
import dev.smvbeam.engine.internal.audit.Tally;
import dev.smvbeam.engine.internal.beam.Publication;
import dev.smvbeam.engine.internal.beam.Windows;
import dev.smvbeam.engine.internal.task.Progress;
import dev.smvbeam.io.base.internal.RowFiles;
import dev.smvbeam.io.csv.internal.CsvStoreFormat;
import dev.smvbeam.plan.internal.expr.Rows;
import dev.smvbeam.runners.core.internal.store.Metadata;
import dev.smvbeam.runners.core.internal.store.Publisher;
import dev.smvbeam.runners.core.internal.store.Store;
import dev.smvbeam.schema.SmvException;
import dev.smvbeam.schema.SmvSchema;
import dev.smvbeam.sdk.internal.file.Abandoned;
import dev.smvbeam.sdk.internal.file.DataFile;
import dev.smvbeam.sdk.internal.file.Storage;
import dev.smvbeam.sdk.internal.settings.Settings;
import dev.smvbeam.sdk.spi.RowSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PDone;
import org.apache.beam.sdk.values.Row;
import org.jspecify.annotations.Nullable;

/**
 * A pipeline over files or results that stores nothing: it gives a small answer, or writes
 * elsewhere.
 */
public record Query(Engines engines, Settings settings) {
  private static final String ANSWER = "answer";
  private static final String SOURCE = "source";
  private static final long MOST_BYTES_WITHOUT_A_JOB = 16 << 20;

  /** The rows, and what reading each source found. */
  public record Answer(List<Row> rows, List<Tally> reads) {}

  /** Rows in the files below {@code directory}, and what reading each source found. */
  public record Kept(String directory, RowSource rows, long count, List<Tally> reads) {
    /** Gives the records that the sources could not parse. */
    public void forEachReject(RowVisitor visitor) {
      try {
        for (int i = 0; i < reads.size(); i++) {
          String folder = Storage.join(directory, SOURCE + i);
          RejectFile.forEach(SOURCE + i, name -> Storage.join(folder, name), reads.get(i), visitor);
        }
      } catch (IOException e) {
        throw Storage.failure("read the rejects in", directory, e);
      }
    }
  }

  /** Hands rows to a transform that writes them. {@code directory} is for its notes. */
  public void write(
      String directory,
      RowSource rows,
      long bytes,
      PTransform<PCollection<Row>, PDone> writer,
      Progress progress) {
    write(directory, rows, engines.choice().runnerFor(bytes), writer, ANSWER, progress);
  }

  /** Hands a stored result to a transform that writes it. */
  public void write(
      Store store,
      Metadata result,
      @Nullable String chosenRunner,
      PTransform<PCollection<Row>, PDone> writer) {
    try (Progress progress = Progress.watch()) {
      write(
          store,
          result,
          chosenRunner != null ? chosenRunner : engines.choice().runnerFor(result.textBytes()),
          writer,
          result.fqn(),
          progress);
    } catch (RuntimeException e) {
      throw Failures.explain(result.fqn(), e);
    }
  }

  /** Gives the notices of the write. */
  List<String> write(
      Store store,
      Metadata result,
      String runner,
      PTransform<PCollection<Row>, PDone> writer,
      String fqn,
      Progress progress) {
    String directory = Store.newDirectory(fqn);
    try {
      return write(store.path(directory), store.rows(result), runner, writer, fqn, progress);
    } finally {
      Abandoned.close(() -> store.tidy(directory, List.of(), false));
    }
  }

  private List<String> write(
      String directory,
      RowSource rows,
      String runner,
      PTransform<PCollection<Row>, PDone> writer,
      String jobName,
      Progress progress) {
    JobPipeline pipeline =
        engines.newPipeline(
            runner, settings, Map.of(Publication.SCOPE.dataset(), directory), progress);
    pipeline.read("Result", rows, false).apply("Write", writer);
    pipeline.run(engines.get(runner, settings), jobName);
    return pipeline.beam().publish();
  }

  /** Has tasks write a large result, unless its path lies on this machine and they do not. */
  public Publisher publisher(Store store, @Nullable String chosenRunner) {
    return new Publisher(
        store,
        (result, path, writer) -> {
          String runner =
              chosenRunner != null ? chosenRunner : engines.choice().runnerFor(result.textBytes());
          boolean suitsTasks =
              result.textBytes() > MOST_BYTES_WITHOUT_A_JOB
                  && (!Storage.isLocal(path) || engines.get(runner, settings).isLocal());
          if (suitsTasks) {
            write(store, result, runner, writer);
          }
          return suitsTasks;
        });
  }

  /** {@code bytes} is the size of the sources as text; it chooses the runner. */
  public Answer run(
      List<RowSource> sources,
      long bytes,
      Consumer<String> runnerChosen,
      Function<List<PCollection<Row>>, PCollection<Row>> logic) {
    String runner = engines.choice().runnerFor(bytes);
    runnerChosen.accept(runner);
    return run(runner, sources, (pipeline, tables) -> logic.apply(tables));
  }

  Answer run(
      String runner,
      List<RowSource> sources,
      BiFunction<Pipeline, List<PCollection<Row>>, PCollection<Row>> logic) {
    String scratch =
        Storage.join(
            engines.get(runner, settings).isLocal()
                ? System.getProperty("java.io.tmpdir")
                : settings.dir("output"),
            ".smv-" + Storage.uniqueId());
    try (Progress progress = Progress.watch()) {
      Kept kept = keep(scratch, sources, runner, progress, logic);
      Schema schema = kept.rows.schema();
      List<Row> answer = new ArrayList<>();
      RowFiles.forEach(kept.rows, values -> answer.add(Rows.of(schema, values)));
      return new Answer(answer, kept.reads);
    } catch (IOException e) {
      throw Storage.failure("read", scratch, e);
    } finally {
      Storage.deleteTree(scratch);
    }
  }

  /** As {@link #run}, but the answer stays in files, which the caller deletes. */
  public Kept keep(
      String directory,
      List<RowSource> sources,
      long bytes,
      Progress progress,
      BiFunction<Pipeline, List<PCollection<Row>>, PCollection<Row>> logic) {
    return keep(directory, sources, engines.choice().runnerFor(bytes), progress, logic);
  }

  /** The plan of {@link #keep}. It runs nothing. */
  public Explainer.Result explain(
      List<String> names,
      List<RowSource> sources,
      BiFunction<Pipeline, List<PCollection<Row>>, PCollection<Row>> logic) {
    JobPipeline pipeline = JobPipeline.neverRun(settings, ANSWER);
    SmvSchema unused = storeAnswer(pipeline, names, sources, logic);
    return new Explainer.Result(pipeline.beam().explain(), null);
  }

  private static SmvSchema storeAnswer(
      JobPipeline pipeline,
      List<String> names,
      List<RowSource> sources,
      BiFunction<Pipeline, List<PCollection<Row>>, PCollection<Row>> logic) {
    PCollection<Row> rows =
        logic.apply(
            pipeline.beam(),
            IntStream.range(0, sources.size())
                .mapToObj(i -> pipeline.read(names.get(i), sources.get(i), true))
                .toList());
    SmvSchema schema = SmvSchema.of(rows.getSchema());
    pipeline.store(Windows.global(rows), ANSWER, new CsvStoreFormat().writer(schema), false);
    return schema;
  }

  private Kept keep(
      String directory,
      List<RowSource> sources,
      String runner,
      Progress progress,
      BiFunction<Pipeline, List<PCollection<Row>>, PCollection<Row>> logic) {
    List<String> names = IntStream.range(0, sources.size()).mapToObj(i -> SOURCE + i).toList();
    Map<String, String> directories =
        new HashMap<>(Map.of(ANSWER, Storage.join(directory, ANSWER)));
    names.forEach(name -> directories.put(name, Storage.join(directory, name)));
    JobPipeline pipeline = engines.newPipeline(runner, settings, directories, progress);
    SmvSchema schema = storeAnswer(pipeline, names, sources, logic);
    pipeline.run(engines.get(runner, settings), ANSWER);
    Tally written = requireNonNull(pipeline.tally(ANSWER));
    List<DataFile> parts = Store.partsIn(Storage.join(directory, ANSWER), written);
    if (parts == null) {
      throw new SmvException("The answer in " + directory + " is incomplete. Run again.");
    }
    return new Kept(
        directory,
        new CsvStoreFormat().read(schema, parts),
        written.count(Tally.WRITTEN),
        names.stream().map(name -> requireNonNull(pipeline.tally(name))).toList());
  }
}
