package dev.smvbeam.plan.internal.node;

import dev.smvbeam.plan.internal.expr.Expr;
import dev.smvbeam.plan.internal.expr.RowType;
import dev.smvbeam.schema.internal.Messages;
import java.io.Serializable;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Rejects the rows that break rules, fixes the rest, and counts. No filter moves below a check,
 * since its counts would change.
 *
 * @param rowType the input's columns that go on and that a reject shows; the others serve the rules
 * @param isOptional whether it only counts rows for display, and may be left out where it is in the
 *     way
 */
public record Check(PlanNode input, RowType rowType, Audit audit, Tests tests, boolean isOptional)
    implements PlanNode {
  /**
   * A rule, without its threshold.
   *
   * @param text the condition as its author wrote it
   * @param column the column at fault, if there is just one
   */
  public record Rule(
      String name,
      Expr condition,
      String text,
      @Nullable String column,
      boolean allowsNull,
      boolean rejects)
      implements Serializable {}

  /** A fix, without its threshold. */
  public record Fix(String name, Expr condition, String column, Expr value)
      implements Serializable {}

  /** A figure of a column that a policy needs. */
  public record Measure(Kind kind, String column) implements Serializable {
    /** Which figure. */
    public enum Kind {
      NULLS,
      SUM,
      NEWEST
    }
  }

  /** What a check does with each row. */
  public record Tests(List<Rule> rules, List<Fix> fixes, List<Measure> measures)
      implements Serializable {
    public static final Tests NONE = new Tests(List.of(), List.of(), List.of());

    public boolean canReject() {
      return !rules.isEmpty() || !fixes.isEmpty();
    }

    Tests map(UnaryOperator<Expr> mapping) {
      return new Tests(
          rules.stream()
              .map(
                  rule ->
                      new Rule(
                          rule.name,
                          mapping.apply(rule.condition),
                          rule.text,
                          rule.column,
                          rule.allowsNull,
                          rule.rejects))
              .toList(),
          fixes.stream()
              .map(
                  fix ->
                      new Fix(
                          fix.name,
                          mapping.apply(fix.condition),
                          fix.column,
                          mapping.apply(fix.value)))
              .toList(),
          measures);
    }

    public Stream<Expr> expressions() {
      return Stream.concat(
          rules.stream().map(Rule::condition),
          fixes.stream().flatMap(fix -> Stream.of(fix.condition, fix.value)));
    }
  }

  @Override
  public List<PlanNode> inputs() {
    return List.of(input);
  }

  @Override
  public PlanNode withInputs(List<PlanNode> inputs) {
    return new Check(inputs.get(0), rowType, audit, tests, isOptional);
  }

  @Override
  public PlanNode mapExpressions(UnaryOperator<Expr> mapping) {
    return new Check(input, rowType, audit, tests.map(mapping), isOptional);
  }

  @Override
  public String describe() {
    List<String> names =
        Stream.concat(tests.rules.stream().map(Rule::name), tests.fixes.stream().map(Fix::name))
            .toList();
    return names.isEmpty()
        ? "Count the rows of " + audit.name()
        : "Check " + audit.name() + ": " + Messages.list(names);
  }
}
