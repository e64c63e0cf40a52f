package dev.smvbeam.plan.internal.rule;

import dev.smvbeam.plan.internal.expr.Expr;
import dev.smvbeam.plan.internal.expr.NamedExpr;
import dev.smvbeam.plan.internal.expr.RowType;
import dev.smvbeam.plan.internal.function.AggregateCall;
import dev.smvbeam.plan.internal.node.Aggregate;
import dev.smvbeam.plan.internal.node.Check;
import dev.smvbeam.plan.internal.node.Filter;
import dev.smvbeam.plan.internal.node.Join;
import dev.smvbeam.plan.internal.node.Plan;
import dev.smvbeam.plan.internal.node.PlanNode;
import dev.smvbeam.plan.internal.node.Project;
import dev.smvbeam.plan.internal.node.Reuse;
import dev.smvbeam.plan.internal.node.Scan;
import dev.smvbeam.plan.internal.node.Slice;
import dev.smvbeam.plan.internal.node.SlicedAggregate;
import dev.smvbeam.plan.internal.node.TopN;
import dev.smvbeam.plan.internal.node.Union;
import dev.smvbeam.plan.internal.node.Unnest;
import dev.smvbeam.plan.internal.node.Window;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Stops reading, computing and shuffling the columns that nothing uses.
 *
 * <pre>
 * Aggregate by zip: sum(amt) (Scan [id, zip, amt, note])   =&gt;   Aggregate by zip: sum(amt) (Scan [zip, amt])
 * </pre>
 */
final class PruneColumns {
  /** For each shared subplan, the columns that its uses have asked for so far. */
  private final List<Set<String>> reused = new ArrayList<>();

  private PruneColumns() {}

  static Plan apply(Plan plan) {
    PruneColumns pruner = new PruneColumns();
    plan.shared().forEach(unused -> pruner.reused.add(new HashSet<>()));
    List<PlanNode> roots =
        plan.roots().stream()
            .map(root -> pruner.exactly(root, Set.copyOf(root.rowType().names())))
            .toList();
    List<PlanNode> shared = new ArrayList<>(plan.shared());
    for (int i = shared.size() - 1; i >= 0; i--) {
      shared.set(i, pruner.exactly(shared.get(i), pruner.reused.get(i)));
    }
    return new Plan(List.copyOf(shared), roots);
  }

  /** For rows that are held or sent, where a spare column costs. */
  private PlanNode exactly(PlanNode node, Set<String> needed) {
    return Project.select(atLeast(node, needed), node.rowType().retain(needed));
  }

  /** {@code needed} may also name columns that the node does not have. */
  private PlanNode atLeast(PlanNode node, Set<String> needed) {
    if (node instanceof Scan scan) {
      return new Scan(scan.table(), scan.rowType().retain(needed), scan.audit(), scan.ranges());
    } else if (node instanceof Reuse reuse) {
      RowType kept = reuse.rowType().retain(needed);
      reused.get(reuse.index()).addAll(kept.names());
      return new Reuse(reuse.index(), kept);
    } else if (node instanceof Filter filter) {
      return new Filter(
          atLeast(filter.input(), with(needed, Stream.of(filter.condition()))), filter.condition());
    } else if (node instanceof Project project) {
      List<NamedExpr> kept =
          project.columns().stream().filter(column -> needed.contains(column.name())).toList();
      return new Project(
          atLeast(project.input(), with(Set.of(), kept.stream().map(NamedExpr::expr))), kept);
    } else if (node instanceof Aggregate aggregate) {
      List<AggregateCall> kept =
          aggregate.calls().stream().filter(call -> needed.contains(call.name())).toList();
      Set<String> read = with(aggregate.keys().names(), kept.stream().map(AggregateCall::argument));
      return new Aggregate(atLeast(aggregate.input(), read), aggregate.keys(), kept);
    } else if (node instanceof SlicedAggregate aggregate) {
      Set<String> read =
          with(
              Slice.addedTo(aggregate.keys()).names(),
              aggregate.calls().stream().map(AggregateCall::argument));
      return aggregate.withInputs(List.of(atLeast(aggregate.input(), read), aggregate.earlier()));
    } else if (node instanceof Check check) {
      return prune(check, needed);
    } else if (node instanceof Join join) {
      Set<String> read = with(join.rowType().retain(needed).names(), join.conjuncts().stream());
      return join.mapInputs(side -> exactly(side, read));
    } else if (node instanceof Union union) {
      return new Union(
          union.inputs().stream().map(input -> exactly(input, needed)).toList(),
          union.rowType().retain(needed));
    } else if (node instanceof Unnest unnest) {
      return new Unnest(
          atLeast(unnest.input(), with(needed, unnest.arrays().stream().map(NamedExpr::expr))),
          unnest.arrays());
    } else if (node instanceof Window window) {
      Set<String> read =
          with(needed, window.calls().stream().flatMap(call -> call.expressions().stream()));
      read.addAll(window.ordering().columns());
      return new Window(exactly(window.input(), read), window.ordering(), window.calls());
    } else if (node instanceof TopN top) {
      return new TopN(exactly(top.input(), top.ordering().columns()), top.ordering(), top.count());
    }
    return node;
  }

  private PlanNode prune(Check check, Set<String> needed) {
    Set<String> shown = with(needed, Stream.empty());
    check.tests().measures().forEach(measure -> shown.add(measure.column()));
    shown.add(Slice.COLUMN.name());
    // A reject shows the whole row.
    RowType kept = check.tests().canReject() ? check.rowType() : check.rowType().retain(shown);
    PlanNode input =
        check.isOptional()
            ? exactly(check.input(), Set.copyOf(kept.names()))
            : atLeast(check.input(), with(kept.names(), check.tests().expressions()));
    return new Check(input, kept, check.audit(), check.tests(), check.isOptional());
  }

  private static Set<String> with(Collection<String> names, Stream<Expr> expressions) {
    Set<String> all = new HashSet<>(names);
    expressions.forEach(expr -> expr.addColumnsTo(all));
    return all;
  }
}
