package dev.smvbeam.runners.core.internal.run;

import static java.util.Objects.requireNonNull;

import dev.smvbeam.engine.internal.beam.Lookahead;
import dev.smvbeam.engine.internal.beam.OptimizedPipeline;
import dev.smvbeam.engine.internal.beam.Planned;
import dev.smvbeam.engine.internal.scan.SourceTable;
import dev.smvbeam.plan.internal.node.PlanNode;
import dev.smvbeam.plan.internal.node.Scan;
import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.runners.core.internal.store.Metadata;
import dev.smvbeam.schema.SetupException;
import dev.smvbeam.schema.SmvSchema;
import dev.smvbeam.sdk.DatasetInstance;
import dev.smvbeam.sdk.Inputs;
import dev.smvbeam.sdk.SmvWriter;
import dev.smvbeam.sdk.internal.settings.Settings;
import dev.smvbeam.sdk.spi.InputData;
import dev.smvbeam.sdk.spi.RowSource;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.Row;
import org.jspecify.annotations.Nullable;

/**
 * Expands datasets over stand-ins for their inputs, in pipelines that never run, to find mistakes
 * before any job.
 */
final class TypeCheck {
  private final Settings settings;
  private final Planner planner;
  private final Map<Node, Supplier<PlanNode>> plans = new HashMap<>();
  private final Map<String, Node> writers = new HashMap<>();
  private final Map<Node, Schema> schemas = new HashMap<>();
  private final Map<Node, SetupException> postponed = new HashMap<>();
  private final Map<Node, RowSource> sources = new HashMap<>();

  TypeCheck(Settings settings, Planner planner) {
    this.settings = settings;
    this.planner = planner;
  }

  /**
   * The dataset's dependencies must have been checked, or be cached. One whose columns depend on
   * rows is checked only by its job.
   */
  void check(Node node) {
    try {
      expand(node);
    } catch (SetupException e) {
      if (!Lookahead.wasUnavailable(e)) {
        throw e;
      }
      postponed.put(node, e);
    }
  }

  private void expand(Node node) {
    DatasetInstance dataset = node.instance();
    OptimizedPipeline pipeline = OptimizedPipeline.neverRun();
    Inputs in = Inputs.empty(pipeline);
    for (Node dependency : node.dependencies()) {
      in =
          in.and(
              dependency.dataset().getClass(), standIn(pipeline, dependency, schemaOf(dependency)));
    }
    PCollection<Row> rows =
        node.dataset().isInput()
            ? dataset.run(standIn(pipeline, node, source(node).schema()))
            : dataset.expand(in);
    PCollection<Row> checked = dataset.check(rows, in, false);
    Schema schema = checked.getSchema();
    plans.put(node, () -> pipeline.planOf(checked));
    schemas.put(
        node,
        dataset.within(
            () -> {
              if (node.dataset() instanceof SmvWriter) {
                rows.apply(dataset.writer(settings));
                dataset.replacedFiles(settings).forEach(file -> claim(file, node));
              }
              return node.isStored()
                  ? SmvSchema.parseFile(SmvSchema.of(schema).toString(), "its schema").toBeam()
                  : schema;
            }));
  }

  /** An input's records; opened once, since that may read its first lines. */
  RowSource source(Node input) {
    InputData data = planner.fingerprinter().data(input);
    return sources.computeIfAbsent(input, unused -> input.instance().within(data::open));
  }

  private void claim(String file, Node output) {
    Node other = writers.putIfAbsent(file, output);
    if (other != null) {
      throw new SetupException(
          "It writes " + file + ", and so does " + other + ". Give each its own name.");
    }
  }

  Schema schemaOf(Node node) {
    Metadata cached = planner.result(node);
    SetupException unknown = postponed.get(node);
    if (cached == null && unknown != null) {
      throw unknown;
    }
    return cached != null ? cached.schema().toBeam() : requireNonNull(schemas.get(node));
  }

  boolean isPostponed(Node node) {
    return postponed.containsKey(node);
  }

  /** Null unless the dataset has been expanded. */
  @Nullable PlanNode planOf(Node node) {
    Supplier<PlanNode> plan = plans.get(node);
    return plan == null ? null : plan.get();
  }

  private static PCollection<Row> standIn(Pipeline pipeline, Node node, Schema schema) {
    return Planned.rows(
        pipeline,
        node.fqn(),
        Scan.of(new SourceTable(node.fqn(), new PendingRows(schema, 0)), null),
        schema);
  }
}
