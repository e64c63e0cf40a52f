package dev.smvbeam.plan.internal.lineage;

/** How a column decides which rows there are, or which of them a figure is taken over. */
public enum Influence {
  FILTER("filter"),
  RULE("rule"),
  JOIN("join"),
  GROUP("group key"),
  WINDOW("window"),
  ORDER("order"),
  TIES("breaks ties"),
  EXPLODE("explode");

  private final String label;

  Influence(String label) {
    this.label = label;
  }

  @Override
  public String toString() {
    return label;
  }
}
