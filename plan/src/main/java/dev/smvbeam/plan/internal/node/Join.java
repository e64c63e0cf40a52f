package dev.smvbeam.plan.internal.node;

import static java.util.stream.Collectors.joining;

import dev.smvbeam.plan.internal.expr.Expr;
import dev.smvbeam.plan.internal.expr.Expr.Call;
import dev.smvbeam.plan.internal.expr.Predicates;
import dev.smvbeam.plan.internal.expr.RowType;
import dev.smvbeam.schema.internal.Type;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Pairs the rows whose keys are equal and for which the condition is true. No column has the same
 * name on both sides.
 *
 * @param broadcasts whether the right side goes whole to every task; otherwise both are shuffled
 */
public record Join(
    PlanNode left, PlanNode right, Kind kind, List<Key> keys, Expr condition, boolean broadcasts)
    implements PlanNode {

  /** Which rows are kept. */
  public enum Kind {
    INNER,
    LEFT,
    RIGHT,
    FULL,
    SEMI,
    ANTI;

    /** Whether the result has the left side's columns alone. */
    public boolean onlyFilters() {
      return this == SEMI || this == ANTI;
    }

    public boolean keepsUnmatchedLeft() {
      return this == LEFT || this == FULL || this == ANTI;
    }

    public boolean keepsUnmatchedRight() {
      return this == RIGHT || this == FULL;
    }

    /** Whether rows of this side, of which 0 is the left, come out even without a match. */
    public boolean keepsUnmatched(int side) {
      return side == 0 ? keepsUnmatchedLeft() : keepsUnmatchedRight();
    }
  }

  /** An expression over each side. Their types differ at most in a decimal's precision. */
  public record Key(Expr left, Expr right, boolean nullsMatch) implements Serializable {
    public Expr of(int side) {
      return side == 0 ? left : right;
    }

    public Expr asCondition() {
      return new Call(nullsMatch ? "isSame" : "=", List.of(left, right), Type.BOOLEAN);
    }
  }

  public static Join of(PlanNode left, PlanNode right, Kind kind, Expr condition) {
    return new Join(left, right, kind, List.of(), condition, false);
  }

  public Join with(List<Key> otherKeys, Expr otherCondition) {
    return new Join(left, right, kind, otherKeys, otherCondition, broadcasts);
  }

  public Join as(Kind other) {
    return new Join(left, right, other, keys, condition, broadcasts);
  }

  /** Side 0 is the left. */
  public List<Expr> keysOf(int side) {
    return keys.stream().map(key -> key.of(side)).toList();
  }

  /** The keys as conditions, and then the rest of the condition. */
  public List<Expr> conjuncts() {
    return Stream.concat(
            keys.stream().map(Key::asCondition), Predicates.conjuncts(condition).stream())
        .toList();
  }

  /** The same rows, with the right side's columns first. Not for semi and anti joins. */
  public Join swapped() {
    return new Join(
        right,
        left,
        kind == Kind.LEFT ? Kind.RIGHT : kind == Kind.RIGHT ? Kind.LEFT : kind,
        keys.stream().map(key -> new Key(key.right, key.left, key.nullsMatch)).toList(),
        condition,
        false);
  }

  @Override
  public RowType rowType() {
    return kind.onlyFilters() ? left.rowType() : left.rowType().plus(right.rowType().columns());
  }

  @Override
  public List<PlanNode> inputs() {
    return List.of(left, right);
  }

  @Override
  public Join withInputs(List<PlanNode> inputs) {
    return new Join(inputs.get(0), inputs.get(1), kind, keys, condition, broadcasts);
  }

  @Override
  public Join mapExpressions(UnaryOperator<Expr> mapping) {
    return with(
        keys.stream()
            .map(key -> new Key(mapping.apply(key.left), mapping.apply(key.right), key.nullsMatch))
            .toList(),
        mapping.apply(condition));
  }

  @Override
  public String describe() {
    List<Expr> conjuncts = conjuncts();
    return (broadcasts ? "BroadcastJoin " : "Join ")
        + (conjuncts.isEmpty() && kind == Kind.INNER
            ? "cross"
            : kind.name().toLowerCase(Locale.ROOT))
        + (conjuncts.isEmpty()
            ? ""
            : " on " + conjuncts.stream().map(Expr::toString).collect(joining(", ")));
  }
}
