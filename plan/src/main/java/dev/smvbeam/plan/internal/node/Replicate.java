package dev.smvbeam.plan.internal.node;

import java.util.List;

/** The right side of a broadcast join, which each task computes for itself. */
public record Replicate(PlanNode input) implements RowSubset {

  @Override
  public PlanNode withInputs(List<PlanNode> inputs) {
    return new Replicate(inputs.get(0));
  }

  @Override
  public String describe() {
    return "Replicate in each task";
  }
}
