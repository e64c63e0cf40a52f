package dev.smvbeam.engine.internal.beam;

import static java.util.Objects.requireNonNull;

import dev.smvbeam.plan.internal.node.Audit;
import dev.smvbeam.plan.internal.node.Check;
import dev.smvbeam.plan.internal.node.External;
import dev.smvbeam.plan.internal.node.Plan;
import dev.smvbeam.plan.internal.node.PlanNode;
import dev.smvbeam.plan.internal.node.Project;
import dev.smvbeam.schema.SetupException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.runners.TransformHierarchy;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionView;
import org.apache.beam.sdk.values.PValue;
import org.jspecify.annotations.Nullable;

/**
 * The largest regions of {@link Planned} transforms in a pipeline, as one plan. A region ends where
 * any other transform takes its rows, and starts where one gives them.
 */
final class Regions {
  /** A transform whose result is needed, by whom, and the views that its region waits for. */
  record Root(
      Planned<?> transform,
      @Nullable String consumer,
      List<PCollectionView<?>> awaited,
      boolean isOnlyChecked) {}

  /** In the order in which they were applied. */
  final Map<Planned<?>, PCollection<?>> outputs = new LinkedHashMap<>();

  final List<Root> roots = new ArrayList<>();
  final Plan written;

  private final Map<PValue, Planned<?>> producers = new HashMap<>();
  private final Map<PValue, String> consumers = new HashMap<>();
  private final Map<PValue, String> foreignProducers = new HashMap<>();
  private final Map<Planned<?>, PlanNode> merged = new HashMap<>();

  Regions(Pipeline pipeline) {
    pipeline.traverseTopologically(new Survey());
    List<Planned<?>> lastFirst = new ArrayList<>(outputs.keySet());
    Collections.reverse(lastFirst);
    Set<Planned<?>> reached = new HashSet<>();
    for (Planned<?> transform : lastFirst) {
      String consumer = consumers.get(outputs.get(transform));
      boolean isNeeded = consumer != null || transform.ending instanceof Planned.InSink;
      // A dataset that a module declares is checked, even if the module never looks at its rows.
      if (isNeeded
          || (!reached.contains(transform)
              && transform.plan.nodes().stream().anyMatch(Regions::mustReport))) {
        Set<Planned<?>> region = new LinkedHashSet<>();
        addRegion(transform, region);
        reached.addAll(region);
        List<PCollectionView<?>> awaited =
            region.stream().flatMap(member -> member.awaited.stream()).distinct().toList();
        roots.add(0, new Root(transform, consumer, awaited, !isNeeded));
      }
    }
    written =
        Plan.of(
            roots.stream()
                .map(
                    root ->
                        root.isOnlyChecked
                            ? new Project(merge(root.transform), List.of())
                            : merge(root.transform))
                .toList());
  }

  private static boolean mustReport(PlanNode node) {
    Audit audit = node.audit();
    return audit != null
        && audit.destination() == Audit.Destination.JOB
        && !(node instanceof Check check && check.isOptional());
  }

  private void addRegion(Planned<?> transform, Set<Planned<?>> region) {
    if (region.add(transform)) {
      transform.plan.nodes().stream()
          .map(this::producerOf)
          .filter(Objects::nonNull)
          .forEach(producer -> addRegion(producer, region));
    }
  }

  /**
   * Null unless the node stands for the rows of one of our transforms, under the schema that it
   * gave them.
   */
  private @Nullable Planned<?> producerOf(PlanNode node) {
    Planned<?> producer =
        node instanceof External leaf
            ? producers.get(((Lowering.Handle) leaf.handle()).rows())
            : null;
    return producer != null && producer.plan.rowType().equals(node.rowType()) ? producer : null;
  }

  /** Of rows that one of our transforms gives. */
  PlanNode planOf(PCollection<?> rows) {
    return merge(requireNonNull(producers.get(rows)));
  }

  private PlanNode merge(Planned<?> transform) {
    PlanNode plan = merged.get(transform);
    if (plan == null) {
      plan = merge(transform.plan, new IdentityHashMap<>());
      merged.put(transform, plan);
    }
    return plan;
  }

  private PlanNode merge(PlanNode node, IdentityHashMap<PlanNode, PlanNode> done) {
    PlanNode result = done.get(node);
    if (result == null) {
      Planned<?> producer = producerOf(node);
      if (producer != null) {
        result = merge(producer);
      } else if (node instanceof External leaf) {
        result =
            new External(
                leaf.handle(),
                foreignProducers.getOrDefault(
                    ((Lowering.Handle) leaf.handle()).rows(), leaf.name()),
                leaf.rowType());
      } else {
        result = node.mapInputs(input -> merge(input, done));
      }
      done.put(node, result);
    }
    return result;
  }

  /** Notes who gives and who takes each collection. */
  private final class Survey extends Pipeline.PipelineVisitor.Defaults {
    private final Set<PValue> emptied = new HashSet<>();

    @Override
    public CompositeBehavior enterCompositeTransform(TransformHierarchy.Node node) {
      if (node.getTransform() instanceof RegionPass.Emptied) {
        emptied.addAll(node.getOutputs().values());
        return CompositeBehavior.DO_NOT_ENTER_TRANSFORM;
      }
      return notePlanned(node)
          ? CompositeBehavior.DO_NOT_ENTER_TRANSFORM
          : CompositeBehavior.ENTER_TRANSFORM;
    }

    @Override
    public void visitPrimitiveTransform(TransformHierarchy.Node node) {
      if (!notePlanned(node)) {
        checkNotEmptied(node);
        node.getInputs().values().forEach(input -> consumers.putIfAbsent(input, nameOf(node)));
        node.getOutputs().values().forEach(output -> foreignProducers.put(output, nameOf(node)));
      }
    }

    private boolean notePlanned(TransformHierarchy.Node node) {
      if (!(node.getTransform() instanceof Planned<?> transform) || !transform.isOfTables()) {
        return false;
      }
      checkNotEmptied(node);
      for (PlanNode leaf : transform.plan.nodes()) {
        if (leaf instanceof External rows && producerOf(leaf) == null) {
          consumers.putIfAbsent(((Lowering.Handle) rows.handle()).rows(), nameOf(node));
        }
      }
      PCollection<?> output = node.getOutputs().values().iterator().next();
      outputs.put(transform, output);
      producers.put(output, transform);
      return true;
    }

    private void checkNotEmptied(TransformHierarchy.Node node) {
      if (node.getInputs().values().stream().anyMatch(emptied::contains)) {
        throw new SetupException(
            "Cannot run "
                + nameOf(node)
                + ": it was added to a pipeline that has been optimised and run. Build a new pipeline.");
      }
    }

    /** The name that its author would know: that of the outermost step that is not ours. */
    private static String nameOf(TransformHierarchy.Node primitive) {
      String name = primitive.getFullName();
      for (TransformHierarchy.Node node = primitive;
          !node.isRootNode() && !(node.getTransform() instanceof Composite);
          node = node.getEnclosingNode()) {
        name = node.getFullName();
      }
      return name;
    }
  }
}
