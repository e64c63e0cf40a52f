package dev.smvbeam.runners.core.internal.lineage;

import dev.smvbeam.plan.internal.lineage.Dependence;
import dev.smvbeam.plan.internal.lineage.Origin;
import dev.smvbeam.plan.internal.lineage.Trace;
import dev.smvbeam.plan.internal.node.PlanNode;
import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.runners.core.internal.run.Survey;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Follows columns from one dataset to the next. An input's trace leads to the columns of its own
 * records.
 */
public final class Lineage {
  private final Survey survey;
  private final Predicate<Node> stopsAt;
  private final Map<Node, Trace> traces = new HashMap<>();
  private final Map<Origin, Dependence> values = new HashMap<>();
  private final Map<Node, Dependence> rows = new HashMap<>();

  /** All the way to the records of the inputs. */
  public Lineage(Survey survey) {
    this(survey, node -> false);
  }

  /** As far as the columns of the first datasets that pass the test. */
  public Lineage(Survey survey, Predicate<Node> stopsAt) {
    this.survey = survey;
    this.stopsAt = stopsAt;
  }

  /** One step: from the columns of the dataset's dependencies to its own. */
  public Trace traceOf(Node node) {
    return traces.computeIfAbsent(
        node,
        unused -> {
          PlanNode plan = survey.planOf(node);
          return plan != null
              ? Trace.of(plan, node.fqn())
              : Trace.unknown(survey.columnsOf(node), node + ", whose columns depend on its rows");
        });
  }

  /**
   * The dependency that a table of the dataset's trace stands for; null for an input's own records.
   */
  public static @Nullable Node dependency(Node node, String table) {
    return node.dependencies().stream()
        .filter(other -> other.fqn().equals(table))
        .findFirst()
        .orElse(null);
  }

  /** With what decides which rows there are. */
  public Dependence of(Node node, String column) {
    return ofValue(node, column).and(ofRows(node));
  }

  public Dependence ofValue(Node node, String column) {
    Origin key = new Origin(node.fqn(), column);
    Dependence known = values.get(key);
    if (known == null) {
      known = resolve(node, traceOf(node).column(column).dependence());
      values.put(key, known);
    }
    return known;
  }

  public Dependence ofRows(Node node) {
    Dependence known = rows.get(node);
    if (known == null) {
      known = resolve(node, traceOf(node).rows());
      for (String table : traceOf(node).tables()) {
        Node earlier = dependency(node, table);
        known = earlier == null || stopsAt.test(earlier) ? known : known.and(ofRows(earlier));
      }
      rows.put(node, known);
    }
    return known;
  }

  private Dependence resolve(Node node, Dependence step) {
    return step.through(
        origin -> {
          Node earlier = dependency(node, origin.table());
          return earlier == null || stopsAt.test(earlier)
              ? Dependence.on(origin)
              : ofValue(earlier, origin.column());
        });
  }
}
