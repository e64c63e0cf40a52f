package dev.smvbeam.plan.internal.rule;

import dev.smvbeam.plan.internal.expr.ColumnRange;
import dev.smvbeam.plan.internal.expr.Expr;
import dev.smvbeam.plan.internal.expr.Expr.ColumnRef;
import dev.smvbeam.plan.internal.expr.RowType;
import dev.smvbeam.plan.internal.node.CollectKeys;
import dev.smvbeam.plan.internal.node.Filter;
import dev.smvbeam.plan.internal.node.Join;
import dev.smvbeam.plan.internal.node.KeyFilter;
import dev.smvbeam.plan.internal.node.PlanNode;
import dev.smvbeam.plan.internal.node.Project;
import dev.smvbeam.plan.internal.node.Union;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Follows the columns of a join's keys down a plan. Columns are held by the index of their key. */
final class KeyPaths {
  private KeyPaths() {}

  /** One of the keys of a join's side. */
  record Key(CollectKeys side, int index) {}

  /** Of the keys that are just a column. */
  static SortedMap<Integer, ColumnRef> columnsOf(List<Expr> keys) {
    SortedMap<Integer, ColumnRef> columns = new TreeMap<>();
    for (int i = 0; i < keys.size(); i++) {
      ColumnRef column = ColumnRange.columnOf(keys.get(i));
      if (column != null) {
        columns.put(i, column);
      }
    }
    return columns;
  }

  /**
   * For each input, its columns that the node's own are sure to equal. To drop rows there by their
   * values drops just the node's rows with those values, and changes no count of a check.
   */
  static List<SortedMap<Integer, ColumnRef>> below(
      PlanNode node, SortedMap<Integer, ColumnRef> columns) {
    List<SortedMap<Integer, ColumnRef>> all = new ArrayList<>();
    for (int input = 0; input < node.inputs().size(); input++) {
      SortedMap<Integer, ColumnRef> own = new TreeMap<>();
      for (Map.Entry<Integer, ColumnRef> column : columns.entrySet()) {
        ColumnRef equal = below(node, input, column.getValue());
        if (equal != null) {
          own.put(column.getKey(), equal);
        }
      }
      all.add(own);
    }
    return all;
  }

  private static @Nullable ColumnRef below(PlanNode node, int input, ColumnRef column) {
    if (node instanceof Project project) {
      return ColumnRange.columnOf(
          project.columns().get(project.rowType().indexOf(column.name())).expr());
    } else if (node instanceof Join join) {
      return below(join, input, column);
    }
    RowType groups = PushFilterThroughGroups.keysOf(node);
    boolean passes =
        groups != null
            ? groups.has(column.name())
            : node instanceof Filter
                || node instanceof Union
                || node instanceof KeyFilter
                || node instanceof CollectKeys;
    return passes ? column : null;
  }

  private static @Nullable ColumnRef below(Join join, int side, ColumnRef column) {
    if (join.kind().keepsUnmatched(1 - side)) {
      return null;
    } else if (join.inputs().get(side).rowType().has(column.name())) {
      return column;
    } else if (join.kind().keepsUnmatched(side)) {
      // In a row without a match the other side's key is null, and so does not equal this one.
      return null;
    }
    SortedMap<Integer, ColumnRef> own = columnsOf(join.keysOf(side));
    return columnsOf(join.keysOf(1 - side)).entrySet().stream()
        .filter(other -> other.getValue().name().equals(column.name()))
        .map(other -> own.get(other.getKey()))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /** The keys of broadcasts inside the node among which all of the column's values are. */
  static List<Key> broadcastKeys(PlanNode node, ColumnRef column) {
    List<Key> found = new ArrayList<>();
    for (int i = 0; i < node.inputs().size() && !(node instanceof Union); i++) {
      ColumnRef equal = below(node, i, column);
      if (equal == null) {
        continue;
      }
      if (node instanceof Join join
          && join.broadcasts()
          && node.inputs().get(i) instanceof CollectKeys side) {
        columnsOf(side.keys()).entrySet().stream()
            .filter(key -> key.getValue().equals(equal))
            .forEach(key -> found.add(new Key(side, key.getKey())));
      }
      found.addAll(broadcastKeys(node.inputs().get(i), equal));
    }
    return found;
  }
}
