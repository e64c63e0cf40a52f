package dev.smvbeam.plan.internal.node;

import dev.smvbeam.plan.internal.expr.RowType;
import java.util.List;

/** A node that gives some or all of its one input's rows, unchanged. */
public sealed interface RowSubset extends PlanNode
    permits Filter, TopN, Replicate, CollectKeys, KeyFilter {
  PlanNode input();

  @Override
  default RowType rowType() {
    return input().rowType();
  }

  @Override
  default List<PlanNode> inputs() {
    return List.of(input());
  }
}
