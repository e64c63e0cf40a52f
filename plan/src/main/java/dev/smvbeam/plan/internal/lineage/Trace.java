package dev.smvbeam.plan.internal.lineage;

import static java.util.Objects.requireNonNull;

import dev.smvbeam.plan.internal.expr.Expr;
import dev.smvbeam.plan.internal.expr.RowType;
import dev.smvbeam.plan.internal.node.PlanNode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * Where the columns and the rows of a plan come from.
 *
 * @param rows what decides which rows there are
 * @param tables those that the plan scans
 */
public record Trace(Map<String, Column> columns, Dependence rows, SortedSet<String> tables) {
  /**
   * {@code formula} is over the scanned columns. It is only for printing, and a very long one is
   * cut short.
   */
  public record Column(Expr formula, Dependence dependence) {}

  /** {@code owner} says whose code the plan is, for the places past which nothing is known. */
  public static Trace of(PlanNode plan, String owner) {
    return new Tracer(owner).trace(plan);
  }

  /** Of columns of which nothing is known. */
  public static Trace unknown(RowType columns, String place) {
    Dependence unknown = Dependence.unknown(place);
    Map<String, Column> all = new LinkedHashMap<>();
    columns
        .columns()
        .forEach(
            column ->
                all.put(
                    column.name(),
                    new Column(
                        new Expr.ColumnRef("unknown(" + column.name() + ")", column.type()),
                        unknown)));
    return new Trace(all, unknown, new TreeSet<>());
  }

  public Column column(String name) {
    return requireNonNull(columns.get(name), name);
  }
}
