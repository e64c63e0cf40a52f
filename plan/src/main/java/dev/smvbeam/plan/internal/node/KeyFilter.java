package dev.smvbeam.plan.internal.node;

import dev.smvbeam.plan.internal.expr.Expr.ColumnRef;
import dev.smvbeam.schema.internal.Messages;
import java.util.List;
import java.util.SortedMap;

/**
 * Drops rows whose values are not among the keys of a {@link CollectKeys}. It may keep more than
 * that, but treats equal values alike.
 *
 * @param columns by the index of the collected key that each must equal
 */
public record KeyFilter(PlanNode input, int number, SortedMap<Integer, ColumnRef> columns)
    implements RowSubset {

  @Override
  public PlanNode withInputs(List<PlanNode> inputs) {
    return new KeyFilter(inputs.get(0), number, columns);
  }

  @Override
  public String describe() {
    return "KeyFilter "
        + number
        + " on ["
        + Messages.list(columns.values().stream().map(ColumnRef::name).toList())
        + "]";
  }
}
