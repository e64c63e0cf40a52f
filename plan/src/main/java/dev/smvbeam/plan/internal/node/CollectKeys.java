package dev.smvbeam.plan.internal.node;

import dev.smvbeam.plan.internal.expr.Expr;
import dev.smvbeam.schema.internal.Messages;
import java.util.List;

/** One side of a join, whose keys also go to the {@link KeyFilter}s with this number. */
public record CollectKeys(PlanNode input, int number, List<Expr> keys) implements RowSubset {

  @Override
  public PlanNode withInputs(List<PlanNode> inputs) {
    return new CollectKeys(inputs.get(0), number, keys);
  }

  @Override
  public String describe() {
    return "CollectKeys "
        + number
        + " ["
        + Messages.list(keys.stream().map(Expr::toString).toList())
        + "]";
  }
}
