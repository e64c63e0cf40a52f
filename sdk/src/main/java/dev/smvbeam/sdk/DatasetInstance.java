package dev.smvbeam.sdk;

import static java.util.Objects.requireNonNull;

import dev.smvbeam.engine.internal.audit.Tally;
import dev.smvbeam.engine.internal.beam.Planned;
import dev.smvbeam.engine.internal.beam.Windows;
import dev.smvbeam.plan.internal.expr.Rows;
import dev.smvbeam.plan.internal.node.Audit;
import dev.smvbeam.schema.DataException;
import dev.smvbeam.schema.SetupException;
import dev.smvbeam.schema.SmvException;
import dev.smvbeam.sdk.internal.dataset.DatasetClasses;
import dev.smvbeam.sdk.internal.settings.Settings;
import dev.smvbeam.sdk.internal.verb.Relation;
import dev.smvbeam.sdk.internal.verb.Term;
import dev.smvbeam.sdk.spi.InputData;
import dev.smvbeam.sdk.spi.Location;
import dev.smvbeam.sdk.spi.SqlEngine;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PDone;
import org.apache.beam.sdk.values.Row;
import org.jspecify.annotations.Nullable;

/** A dataset that knows its settings, as a runner uses it. Not part of the supported API. */
@Internal
public final class DatasetInstance {
  private final AbstractDataset<?> dataset;
  private final Settings settings;

  DatasetInstance(AbstractDataset<?> dataset, Settings settings) {
    this.dataset = dataset;
    this.settings = settings;
    within(
        () -> {
          dataset.configure(settings);
          return dataset;
        });
  }

  public static DatasetInstance create(Class<? extends SmvDataset> type, Settings settings) {
    return new DatasetInstance((AbstractDataset<?>) DatasetClasses.instantiate(type), settings);
  }

  public AbstractDataset<?> dataset() {
    return dataset;
  }

  /** Runs code that belongs to the dataset, and names the dataset in any error. */
  public <T> T within(Supplier<T> code) {
    String prefix = dataset.fqn() + ": ";
    try {
      return code.get();
    } catch (DataException e) {
      throw new DataException(prefix + e.getMessage(), e);
    } catch (SetupException e) {
      throw new SetupException(prefix + e.getMessage(), e);
    } catch (SmvException e) {
      throw new SmvException(prefix + e.getMessage(), e);
    } catch (RuntimeException | LinkageError e) {
      String place =
          Stream.of(e.getStackTrace())
              .filter(frame -> frame.getClassName().equals(dataset.getClass().getName()))
              .findFirst()
              .map(frame -> " at " + frame.getFileName() + ":" + frame.getLineNumber())
              .orElse("");
      throw new SetupException(prefix + "its code failed" + place + " with " + e, e);
    }
  }

  /** The datasets whose rows this one needs. */
  public List<Class<? extends SmvDataset>> dependencies() {
    return within(
        () ->
            Stream.<Class<? extends SmvDataset>>concat(
                    dataset instanceof SmvModule module
                        ? requireNonNull(module.requiresDS(), "requiresDS() returned null").stream()
                        : Stream.empty(),
                    dataset.dqm().keyChecks().stream()
                        .map(KeyCheck::target)
                        .filter(Objects::nonNull))
                .distinct()
                .toList());
  }

  /** A SQL module's query, whose dialect, settings and date belong in its fingerprint. */
  public SqlEngine.@Nullable Query query() {
    return dataset instanceof SmvSqlModule module
        ? within(
            () ->
                module.boundQuery(
                    requireNonNull(module.query(), "query() returned null"), "", module.dialect()))
        : null;
  }

  /** Finds an input's data. */
  public InputData locate(Settings settings) {
    return within(() -> ((SmvInput) dataset).locate(settings));
  }

  /** Applies an input's {@code run()}. */
  public PCollection<Row> run(PCollection<Row> parsed) {
    UnaryOperator<PCollection<Row>> run = ((SmvInput) dataset).ownRun();
    return within(() -> table(run == null ? parsed : run.apply(parsed), "run()"));
  }

  /** Applies a module's own logic, without its checks. */
  public PCollection<Row> expand(Inputs in) {
    return within(() -> table(((SmvModule) dataset).expand(in), "expand()"));
  }

  private static PCollection<Row> table(PCollection<Row> result, String method) {
    PCollection<Row> rows = Windows.global(requireNonNull(result, method + " returned null"));
    Rows.schemaOf(rows);
    return rows;
  }

  /** Whether the dataset's rows must be counted, even where that keeps a filter from moving. */
  public boolean needsRows() {
    return within(() -> dataset.dqm().needsRows())
        || (dataset instanceof SmvInput input && input.ownRun() != null)
        || dataset.overrides("metadata", AbstractDataset.class)
        || dataset.overrides("validateMetadata", AbstractDataset.class);
  }

  /** Whether reading an input calls its author's code for each row. */
  public boolean runsUserCode() {
    return ((SmvInput) dataset).ownRun() != null
        || within(() -> dataset.dqm().terms().anyMatch(Term::runsUserCode));
  }

  /**
   * The rows that pass the dataset's rules, with its fixes. The counts and rejects go to the job.
   */
  public PCollection<Row> check(PCollection<Row> rows, Inputs in, boolean isOptional) {
    Audit audit = new Audit(dataset.fqn(), Audit.Destination.JOB);
    return within(
        () ->
            Planned.rows(
                rows.getPipeline(),
                "Check " + dataset.fqn(),
                dataset.dqm().plan(Relation.of(rows), audit, in::get, isOptional),
                rows.getSchema()));
  }

  /** {@code history} holds the tallies of earlier passing runs, newest first. */
  public DqmOutcome evaluate(Tally tally, List<Tally> history) {
    return within(() -> DqmOutcome.of(dataset.dqm(), dataset.fqn(), tally, history, now()));
  }

  /** Why a result that once passed is too old by now; null if it is not. */
  public @Nullable String staleness(Supplier<Tally> tally) {
    return within(
            () ->
                Optional.ofNullable(
                    DqmEvaluation.staleness(dataset.dqm(), dataset.fqn(), tally, now())))
        .orElse(null);
  }

  /**
   * For the test kit: all that the dataset does, with checks whose failure is only reported. {@code
   * parsed} stands in for an input's records.
   */
  public CheckedRows applyUnenforced(Inputs in, @Nullable PCollection<Row> parsed) {
    Resolver resolver = new Resolver(in.getPipeline(), false);
    return dataset instanceof SmvModule
        ? resolver.check(this, expand(in), in)
        : parsed != null ? resolver.check(this, run(parsed), in) : resolver.read(this, in);
  }

  /** An output's transform that writes. */
  public PTransform<PCollection<Row>, PDone> writer(Settings settings) {
    return ((SmvWriter) dataset).writer(settings);
  }

  /** The files that an output's write replaces. */
  public List<String> replacedFiles(Settings settings) {
    return ((SmvWriter) dataset).replacedFiles(settings);
  }

  /** The table that it reads or writes, if any. */
  public @Nullable Location table() {
    return within(
            () ->
                Optional.ofNullable(
                    dataset instanceof SmvInput input
                        ? input.table(settings)
                        : dataset instanceof SmvWriter writer ? writer.table(settings) : null))
        .orElse(null);
  }

  /** The settings may have been read hours ago, as in a shell. */
  private LocalDateTime now() {
    return settings.get(Settings.RUN_DATE) == null
        ? LocalDateTime.now(ZoneOffset.UTC)
        : settings.runTime();
  }
}
