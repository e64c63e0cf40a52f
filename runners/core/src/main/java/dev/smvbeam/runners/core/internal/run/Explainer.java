package dev.smvbeam.runners.core.internal.run;

import static java.util.Objects.requireNonNull;

import dev.smvbeam.engine.internal.audit.AuditLog;
import dev.smvbeam.engine.internal.audit.Tally;
import dev.smvbeam.engine.internal.beam.Explanation;
import dev.smvbeam.engine.internal.beam.JobAudit;
import dev.smvbeam.engine.internal.stage.Stage;
import dev.smvbeam.engine.internal.task.Progress;
import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.runners.core.internal.store.Lease;
import dev.smvbeam.runners.core.internal.store.Metadata;
import dev.smvbeam.runners.core.internal.store.Store;
import dev.smvbeam.schema.SmvSchema;
import dev.smvbeam.sdk.internal.file.Abandoned;
import dev.smvbeam.sdk.internal.file.Storage;
import dev.smvbeam.sdk.internal.settings.Settings;
import dev.smvbeam.sdk.spi.RowSource;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Plans one dataset's job, as {@code smv explain} shows it. */
public final class Explainer {
  private final Survey survey;
  private final Settings settings;
  private final Store store;
  private final Planner planner;
  private final TypeCheck types;
  private final Set<Node> assessed = new HashSet<>();
  private final Map<Node, RowSource> pending = new HashMap<>();

  /** A plan, and what was measured if it has run. */
  public record Result(Explanation explanation, @Nullable Tally measured) {}

  public Explainer(Survey survey) {
    this.survey = survey;
    settings = survey.settings;
    store = survey.store;
    planner = survey.planner;
    types = survey.types;
  }

  /** A dataset whose columns depend on rows is left to its job. */
  private void prepare(Node node) {
    List<Node> stored = Planner.storedDependencies(node);
    stored.forEach(this::assess);
    for (Node needed : Stream.concat(node.members().stream(), stored.stream()).toList()) {
      Survey.Fault fault = planner.result(needed) == null ? survey.faultOf(needed) : null;
      if (fault != null && fault.isMistake()) {
        throw fault.cause();
      }
    }
  }

  private void assess(Node stored) {
    if (assessed.add(stored)) {
      Planner.storedDependencies(stored).forEach(this::assess);
      Outcome unused = planner.assess(stored);
    }
  }

  /** The stored modules whose results the dataset's job reads. */
  public static List<Node> storedDependencies(Node node) {
    return Planner.storedDependencies(node);
  }

  /** Runs nothing. */
  public Result explain(Node node) {
    prepare(node);
    JobPipeline pipeline = JobPipeline.neverRun(settings, node.fqn());
    build(node, pipeline);
    return new Result(pipeline.beam().explain(), null);
  }

  /** Runs the job and keeps nothing of it. The results that it reads must be current. */
  public Result analyze(Node node, Engines engines, Progress progress) {
    prepare(node);
    String directory = Store.newDirectory(node.fqn());
    Map<String, String> directories = new HashMap<>();
    Stream.concat(node.members().stream().map(Node::fqn), Stream.of(Stage.ANALYSIS.dataset()))
        .forEach(
            name ->
                directories.put(
                    name,
                    store.path(name.equals(node.fqn()) ? directory : directory + "/" + name)));
    List<Outcome> members =
        node.members().stream()
            .map(member -> Outcome.of(member, Outcome.Status.STALE, List.of(), null))
            .toList();
    String runner = requireNonNull(engines.choice().runnerFor(members, planner));
    try (Lease unused = Lease.ofRun(store, Storage.uniqueId())) {
      JobPipeline pipeline =
          engines.newPipeline(
              runner, settings, new JobAudit(new AuditLog(directories), progress, true));
      build(node, pipeline);
      pipeline.run(engines.get(runner, settings), node.fqn());
      return new Result(pipeline.beam().explain(), pipeline.tally(Stage.ANALYSIS.dataset()));
    } catch (RuntimeException e) {
      throw Failures.explain(node.fqn(), e);
    } finally {
      Abandoned.close(() -> store.tidy(directory, List.of(), false));
    }
  }

  private void build(Node node, JobPipeline pipeline) {
    Planner.storedDependencies(node).forEach(stored -> pipeline.supply(stored, rowsOf(stored)));
    SmvSchema unused = pipeline.storeResult(node, types::source, store.format());
  }

  private RowSource rowsOf(Node stored) {
    Metadata current = planner.result(stored);
    if (current != null) {
      return store.rows(current);
    }
    RowSource rows = pending.get(stored);
    if (rows == null) {
      Metadata previous = store.previous(stored.fqn());
      rows =
          new PendingRows(
              types.schemaOf(stored),
              previous != null
                  ? (double) previous.rows()
                  : explain(stored).explanation.estimatedRows());
      pending.put(stored, rows);
    }
    return rows;
  }
}
