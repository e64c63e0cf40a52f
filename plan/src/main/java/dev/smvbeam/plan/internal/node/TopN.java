package dev.smvbeam.plan.internal.node;

import dev.smvbeam.plan.internal.expr.Expr;
import dev.smvbeam.plan.internal.expr.RowType;
import dev.smvbeam.plan.internal.expr.SortKey;
import java.util.List;
import java.util.function.UnaryOperator;

/** The first rows of each partition. */
public record TopN(PlanNode input, Ordering ordering, long count) implements RowSubset {
  public static TopN of(PlanNode input, RowType partitionKeys, List<SortKey> order, long count) {
    return new TopN(input, new Ordering(partitionKeys, order, input.rowType()), count);
  }

  @Override
  public PlanNode withInputs(List<PlanNode> inputs) {
    return new TopN(inputs.get(0), ordering, count);
  }

  @Override
  public PlanNode mapExpressions(UnaryOperator<Expr> mapping) {
    return new TopN(input, ordering.map(mapping), count);
  }

  @Override
  public String describe() {
    return "TopN " + count + ordering;
  }
}
