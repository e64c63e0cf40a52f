package dev.smvbeam.plan.internal.rule;

import static java.util.Objects.requireNonNull;

import dev.smvbeam.plan.internal.expr.Expr.ColumnRef;
import dev.smvbeam.plan.internal.expr.Expr.Literal;
import dev.smvbeam.plan.internal.function.FunctionTable;
import dev.smvbeam.plan.internal.node.Aggregate;
import dev.smvbeam.plan.internal.node.CollectKeys;
import dev.smvbeam.plan.internal.node.External;
import dev.smvbeam.plan.internal.node.Filter;
import dev.smvbeam.plan.internal.node.Join;
import dev.smvbeam.plan.internal.node.KeyFilter;
import dev.smvbeam.plan.internal.node.Plan;
import dev.smvbeam.plan.internal.node.PlanNode;
import dev.smvbeam.plan.internal.node.Replicate;
import dev.smvbeam.plan.internal.node.Scan;
import dev.smvbeam.plan.internal.node.TopN;
import dev.smvbeam.plan.internal.node.Window;
import dev.smvbeam.plan.internal.stats.Estimator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Filters the large side of a join by the keys of the small side, before its rows are shuffled,
 * aggregated or sorted.
 *
 * <pre>
 * Join on order                Join on order
 *   Aggregate by order    =&gt;     Aggregate by order
 *     Lines                        KeyFilter 1 on order (Lines)
 *   Filter (Orders)              CollectKeys 1 (Filter (Orders))
 * </pre>
 */
final class FilterByJoinKeys {
  /** Fewer rows are shuffled in the time that it takes to collect keys. */
  private static final double FEWEST_ROWS = 200_000;

  private static final double MOST_KEYS = 50_000_000;
  private static final double LARGEST_SHARE = 0.5;

  private final Estimator likely;
  private final Estimator pessimistic;
  private final Map<Integer, Integer> usedNumbers = new HashMap<>();
  private int sides;

  FilterByJoinKeys(Plan plan) {
    likely = Estimator.likely(plan);
    pessimistic = Estimator.pessimistic(plan);
  }

  PlanNode apply(PlanNode root) {
    return RewriteRule.once(
        addFilters(RewriteRule.once(root, this::offerKeys)), this::withdrawUnused);
  }

  private @Nullable PlanNode offerKeys(PlanNode node) {
    if (!(node instanceof Join join)
        || join.keys().isEmpty()
        || join.keys().stream()
            .anyMatch(key -> key.nullsMatch() || FunctionTable.canFail(key.asCondition()))
        || join.nodes().stream().anyMatch(External.class::isInstance)) {
      return null;
    }
    return join.withInputs(
        List.of(
            join.broadcasts() ? join.left() : new CollectKeys(join.left(), ++sides, join.keysOf(0)),
            new CollectKeys(join.right(), ++sides, join.keysOf(1))));
  }

  private @Nullable PlanNode withdrawUnused(PlanNode node) {
    if (node instanceof CollectKeys side) {
      Integer number = usedNumbers.get(side.number());
      return number == null ? side.input() : new CollectKeys(side.input(), number, side.keys());
    }
    return node instanceof KeyFilter filter
        ? new KeyFilter(
            filter.input(), requireNonNull(usedNumbers.get(filter.number())), filter.columns())
        : null;
  }

  private PlanNode addFilters(PlanNode node) {
    PlanNode result = node;
    if (node instanceof Join join && join.right() instanceof CollectKeys) {
      // In only one direction, since each side would otherwise wait for the other.
      int smaller = likely.rows(join.left()) < likely.rows(join.right()) ? 0 : 1;
      result = filterBy(join, smaller);
      result = PlanNode.isSame(result, join) ? filterBy(join, 1 - smaller) : result;
    }
    return result.mapInputs(this::addFilters);
  }

  private PlanNode filterBy(Join join, int side) {
    if (join.kind().keepsUnmatched(1 - side)) {
      return join;
    }
    PlanNode source = join.inputs().get(side);
    PlanNode target = join.inputs().get(1 - side);
    SortedMap<Integer, ColumnRef> columns = KeyPaths.columnsOf(join.keysOf(1 - side));
    PlanNode filtered = target;
    if (source instanceof CollectKeys own
        && (join.broadcasts() || isWorthCollecting(own, target))) {
      filtered = push(own, target, columns, !join.broadcasts());
    }
    // The keys of a broadcast inside the source cost nothing more.
    for (Map.Entry<Integer, ColumnRef> key : KeyPaths.columnsOf(join.keysOf(side)).entrySet()) {
      ColumnRef column = columns.get(key.getKey());
      for (KeyPaths.Key inner : KeyPaths.broadcastKeys(source, key.getValue())) {
        if (column != null && PlanNode.isSame(filtered, target)) {
          filtered =
              push(
                  inner.side(),
                  target,
                  new TreeMap<>(Map.of(inner.index(), column)),
                  !join.broadcasts());
        }
      }
    }
    return PlanNode.isSame(filtered, target)
        ? join
        : join.withInputs(side == 0 ? List.of(source, filtered) : List.of(filtered, source));
  }

  private boolean isWorthCollecting(CollectKeys source, PlanNode target) {
    double largest = target.nodes().stream().mapToDouble(likely::rows).max().orElseThrow();
    return likely.rows(source) <= Math.min(MOST_KEYS, LARGEST_SHARE * largest);
  }

  /** {@code sparesWork} is whether something above the node costs much for each row. */
  private PlanNode push(
      CollectKeys source,
      PlanNode node,
      SortedMap<Integer, ColumnRef> columns,
      boolean sparesWork) {
    if (columns.isEmpty() || node instanceof Replicate) {
      return node;
    }
    List<SortedMap<Integer, ColumnRef>> below = KeyPaths.below(node, columns);
    if (below.stream().allMatch(Map::isEmpty)
        || (node instanceof Filter filter && filter.input() instanceof Scan)) {
      if (!sparesWork
          || likely.rows(node) < FEWEST_ROWS
          || share(source, node, columns) > LARGEST_SHARE) {
        return node;
      }
      usedNumbers.putIfAbsent(source.number(), usedNumbers.size() + 1);
      return new KeyFilter(node, source.number(), columns);
    }
    boolean isCostly =
        node instanceof Aggregate
            || node instanceof Window
            || node instanceof TopN
            || (node instanceof Join join && !join.broadcasts());
    Iterator<SortedMap<Integer, ColumnRef>> each = below.iterator();
    return node.mapInputs(input -> push(source, input, each.next(), sparesWork || isCostly));
  }

  /**
   * Of the rows, about how many would pass: by the domain of the keys, or by how much the source is
   * filtered.
   */
  private double share(CollectKeys source, PlanNode rows, SortedMap<Integer, ColumnRef> columns) {
    List<Join.Key> keys =
        columns.entrySet().stream()
            .map(key -> new Join.Key(key.getValue(), source.keys().get(key.getKey()), false))
            .toList();
    return Math.min(
        likely.rows(new Join(rows, source, Join.Kind.SEMI, keys, Literal.TRUE, false))
            / likely.rows(rows),
        likely.rows(source) / pessimistic.rows(source));
  }
}
