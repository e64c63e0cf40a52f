package dev.smvbeam.plan.internal.node;

import dev.smvbeam.plan.internal.expr.Expr;
import dev.smvbeam.plan.internal.expr.Predicates;
import java.util.Collection;
import java.util.List;
import java.util.function.UnaryOperator;

/** The rows for which a condition is true. */
public record Filter(PlanNode input, Expr condition) implements RowSubset {
  /** The input itself if there are no conditions. */
  public static PlanNode of(PlanNode input, Collection<Expr> conjuncts) {
    return conjuncts.isEmpty() ? input : new Filter(input, Predicates.and(conjuncts));
  }

  public List<Expr> conjuncts() {
    return Predicates.conjuncts(condition);
  }

  @Override
  public PlanNode withInputs(List<PlanNode> inputs) {
    return new Filter(inputs.get(0), condition);
  }

  @Override
  public PlanNode mapExpressions(UnaryOperator<Expr> mapping) {
    return new Filter(input, mapping.apply(condition));
  }

  @Override
  public String describe() {
    return "Filter " + condition;
  }
}
