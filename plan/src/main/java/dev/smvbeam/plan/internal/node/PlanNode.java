package dev.smvbeam.plan.internal.node;

import dev.smvbeam.plan.internal.expr.Expr;
import dev.smvbeam.plan.internal.expr.RowType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A relation: what to compute, as an immutable value. */
public sealed interface PlanNode
    permits Scan,
        External,
        Values,
        Reuse,
        RowSubset,
        Project,
        Check,
        Unnest,
        Aggregate,
        SlicedAggregate,
        Join,
        Union,
        Window {
  RowType rowType();

  default List<PlanNode> inputs() {
    return List.of();
  }

  default PlanNode withInputs(List<PlanNode> inputs) {
    return this;
  }

  /** This node with each of its own expressions replaced by one of the same type. */
  default PlanNode mapExpressions(UnaryOperator<Expr> mapping) {
    return this;
  }

  /** Its own expressions. */
  default Stream<Expr> expressions() {
    List<Expr> all = new ArrayList<>();
    PlanNode unused =
        mapExpressions(
            expr -> {
              all.add(expr);
              return expr;
            });
    return all.stream();
  }

  /** One line for {@code smv explain}. */
  String describe();

  /** This very node if the mapping changes no input. */
  default PlanNode mapInputs(UnaryOperator<PlanNode> mapping) {
    List<PlanNode> inputs = inputs();
    List<PlanNode> mapped = inputs.stream().map(mapping).toList();
    return IntStream.range(0, inputs.size()).allMatch(i -> isSame(inputs.get(i), mapped.get(i)))
        ? this
        : withInputs(mapped);
  }

  /** Nodes are compared by identity where only that matters, since a deep comparison is slow. */
  @SuppressWarnings("ReferenceEquality")
  static boolean isSame(PlanNode one, PlanNode other) {
    return one == other;
  }

  /** This node and all below it, each once, and after its inputs. */
  default List<PlanNode> nodes() {
    List<PlanNode> nodes = new ArrayList<>();
    addTo(nodes, Collections.newSetFromMap(new IdentityHashMap<>()));
    return nodes;
  }

  private void addTo(List<PlanNode> nodes, Set<PlanNode> seen) {
    if (seen.add(this)) {
      inputs().forEach(input -> input.addTo(nodes, seen));
      nodes.add(this);
    }
  }

  /** Where this node's counts and rejects go; null if it has none. */
  default @Nullable Audit audit() {
    return null;
  }
}
