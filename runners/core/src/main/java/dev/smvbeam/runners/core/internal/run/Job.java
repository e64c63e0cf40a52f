package dev.smvbeam.runners.core.internal.run;

import static java.util.Objects.requireNonNull;

import dev.smvbeam.engine.internal.audit.Tally;
import dev.smvbeam.engine.internal.task.Progress;
import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.runners.core.internal.increment.SlicePlan;
import dev.smvbeam.runners.core.internal.increment.SlicedJob;
import dev.smvbeam.runners.core.internal.increment.Way;
import dev.smvbeam.runners.core.internal.store.History;
import dev.smvbeam.runners.core.internal.store.Metadata;
import dev.smvbeam.runners.core.internal.store.PastRun;
import dev.smvbeam.runners.core.internal.store.Store;
import dev.smvbeam.runners.core.internal.store.StoredPieces;
import dev.smvbeam.schema.DataException;
import dev.smvbeam.schema.SmvSchema;
import dev.smvbeam.schema.internal.Json;
import dev.smvbeam.sdk.AbstractDataset;
import dev.smvbeam.sdk.DqmOutcome;
import dev.smvbeam.sdk.internal.file.Abandoned;
import dev.smvbeam.sdk.internal.settings.Settings;
import dev.smvbeam.sdk.spi.EngineProvider;
import dev.smvbeam.sdk.spi.RowSource;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Computes one dataset: write, then check, then commit. */
final class Job {
  /** What the jobs of one run share. */
  record Context(
      String runId,
      Settings settings,
      Store store,
      Planner planner,
      TypeCheck types,
      Engines engines,
      String runner,
      List<SharedInput> sharedInputs) {
    EngineProvider.Engine engine() {
      return engines.get(runner, settings);
    }

    JobPipeline newPipeline(Map<String, String> directories, Progress progress) {
      return engines.newPipeline(runner, settings, directories, progress);
    }
  }

  private final Context run;
  private final Store store;
  private final Node node;
  private final List<String> reasons;
  private final String directory;
  private final Instant start = Instant.now();
  private final Map<Node, SharedInput> sharedInputs = new HashMap<>();
  private final Map<Node, Outcome> outcomes = new LinkedHashMap<>();
  private @Nullable SlicePlan slices;
  private @Nullable SlicedJob sliced;

  Job(Context run, Outcome stale) {
    this.run = run;
    store = run.store;
    node = stale.node();
    reasons = stale.reasons();
    directory = Store.newDirectory(node.fqn());
  }

  JobPipeline build(Progress progress) {
    Map<String, String> directories = new HashMap<>();
    node.members()
        .forEach(member -> directories.put(member.fqn(), store.path(directoryOf(member))));
    JobPipeline pipeline = run.newPipeline(directories, progress);
    Planner.storedDependencies(node)
        .forEach(
            stored -> pipeline.supply(stored, rowsOf(requireNonNull(run.planner.result(stored)))));
    for (SharedInput input : run.sharedInputs) {
      RowSource rows = input.rows();
      if (rows != null && input.consumers.contains(node)) {
        pipeline.supply(input.node, rows);
        sharedInputs.put(input.node, input);
      }
    }
    SmvSchema schema = pipeline.storeResult(node, run.types::source, store.format());
    SlicePlan plan = keepsSlices() ? pipeline.planSlices(store, run.planner.past(node)) : null;
    slices = plan;
    if (plan != null && plan.isSliced()) {
      SlicedJob job = new SlicedJob(plan, store.files(), node.fqn(), directory);
      job.narrow(pipeline.beam(), pipeline.log());
      job.compact(pipeline.beam(), pipeline.log(), store.format(), schema);
      sliced = job;
    }
    return pipeline;
  }

  private boolean keepsSlices() {
    return node.isStored() && run.settings.isIncremental();
  }

  private RowSource rowsOf(Metadata result) {
    return keepsSlices() ? StoredPieces.of(store, result) : store.rows(result);
  }

  /** Once it is built. */
  Way way() {
    return slices == null ? Way.full(null) : slices.way();
  }

  /** Removes what a pipeline that failed has written. */
  void abandon() {
    Abandoned.close(() -> store.tidy(directory, List.of(), false));
  }

  /**
   * After the pipeline has run: the outcome of each dataset in the job. The last has rows, which
   * are committed if it is stored.
   */
  List<Outcome> conclude(JobPipeline pipeline) {
    try {
      node.members().stream()
          .filter(member -> member.dataset().isInput())
          .forEach(run.planner.fingerprinter()::checkUnchanged);
      Metadata.Circumstances circumstances =
          new Metadata.Circumstances(
              start, Duration.between(start, Instant.now()), run.runId, run.runner, run.settings);
      node.members()
          .forEach(member -> outcomes.put(member, evaluate(member, pipeline, circumstances)));
      completeResult(pipeline);
      store.tidy(directory, records(), requireNonNull(outcomes.get(node)).isUsable());
    } catch (RuntimeException e) {
      abandon();
      throw e;
    }
    Outcome own = requireNonNull(outcomes.get(node));
    if (own.isUsable() && node.isStored()) {
      store.commit(requireNonNull(own.metadata()));
      run.planner.enter(node, requireNonNull(own.metadata()));
    }
    records().forEach(store::remember);
    return List.copyOf(outcomes.values());
  }

  /** Hands checked rows to an output's file or table, and gives its notices. */
  List<String> write(Metadata rows, Progress progress) {
    return new Query(run.engines, run.settings)
        .write(store, rows, run.runner, node.instance().writer(run.settings), node.fqn(), progress);
  }

  private String directoryOf(Node member) {
    return member.equals(node) ? directory : directory + "/" + member.fqn();
  }

  private List<Metadata> records() {
    return outcomes.values().stream().map(Outcome::metadata).filter(Objects::nonNull).toList();
  }

  private Outcome evaluate(
      Node member, JobPipeline pipeline, Metadata.Circumstances circumstances) {
    for (Node dependency : member.dependencies()) {
      Outcome before = outcomes.get(dependency);
      if (before != null && !before.isUsable()) {
        return Outcome.skipped(member, before);
      }
    }
    List<String> why = member.equals(node) ? reasons : List.of("needed by " + node.simpleName());
    Tally tally = tallyOf(member, pipeline);
    if (tally == null) {
      return Outcome.of(member, Outcome.Status.RAN, why, null);
    }
    AbstractDataset<?> dataset = member.dataset();
    String key = run.planner.fingerprint(member).key();
    History history = store.history(member.fqn()).before(key);
    DqmOutcome checks =
        member.instance().evaluate(tally, history.runs().stream().map(PastRun::figures).toList());
    Metadata record =
        Metadata.of(
            member, key, directoryOf(member), pipeline.schema(member), checks, circumstances);
    if (!checks.report().passed()) {
      return failed(member, record, checks, checks.failureMessage());
    }
    Optional<String> objection =
        member
            .instance()
            .within(
                () ->
                    Optional.ofNullable(
                        dataset.validateMetadata(
                            Json.of(record.json().entries()).entries(),
                            history.records().stream()
                                .map(entry -> entry.json().entries())
                                .toList())));
    if (objection.isPresent()) {
      return failed(
          member,
          record.failedWith(objection.get()),
          checks,
          member + " failed its checks:\n  validateMetadata: " + objection.get());
    }
    return new Outcome(member, Outcome.Status.RAN, why, record, checks.tasks(), null);
  }

  /** Of the whole dataset; null if its rows were not counted. */
  private @Nullable Tally tallyOf(Node member, JobPipeline pipeline) {
    SharedInput shared = sharedInputs.get(member);
    Tally found =
        shared != null
            ? shared.handOver(
                store.path(directoryOf(member)),
                slices == null ? Map.of() : slices.fresh(member.fqn()))
            : pipeline.tally(member.fqn());
    return found == null || sliced == null
        ? found
        : sliced.whole(member.fqn(), found, pipeline::tally);
  }

  private static Outcome failed(Node member, Metadata record, DqmOutcome checks, String message) {
    return new Outcome(
        member,
        Outcome.Status.FAILED,
        List.of(message),
        record,
        checks.tasks(),
        new DataException(message));
  }

  private void completeResult(JobPipeline pipeline) {
    Outcome own = requireNonNull(outcomes.get(node));
    if (own.isUsable()) {
      List<Metadata> records = records();
      Metadata result =
          requireNonNull(own.metadata())
              .asResult(
                  SmvSchema.of(pipeline.schema(node)),
                  store.format().name(),
                  run.planner.fingerprint(node),
                  records.subList(0, records.size() - 1));
      outcomes.put(
          node,
          new Outcome(
              node,
              own.status(),
              own.reasons(),
              sliced == null ? result : sliced.keep(store, result, pipeline::tally),
              own.tasks(),
              null));
    }
  }
}
