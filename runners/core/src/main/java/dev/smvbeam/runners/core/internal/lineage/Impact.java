package dev.smvbeam.runners.core.internal.lineage;

import dev.smvbeam.plan.internal.lineage.Dependence;
import dev.smvbeam.plan.internal.lineage.Origin;
import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.runners.core.internal.run.Survey;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * What a change of one column's values can reach. Each list is in the order of the graph.
 *
 * @param computed the columns whose values are computed from it
 * @param influenced the other columns that it can change, since it chooses or orders their rows
 * @param unknowns the places that its dataset feeds, and past which nothing is known
 */
public record Impact(List<Origin> computed, List<Origin> influenced, SortedSet<String> unknowns) {
  /**
   * With {@code isOfRecords}, the column is one of an input's records, and otherwise one of the
   * dataset's rows.
   */
  public static Impact of(
      Survey survey, List<Node> all, Node start, String column, boolean isOfRecords) {
    Origin origin = new Origin(start.fqn(), column);
    Set<Node> reached = new HashSet<>(Set.of(start));
    all.stream()
        .filter(node -> node.dependencies().stream().anyMatch(reached::contains))
        .forEachOrdered(reached::add);
    Lineage lineage =
        new Lineage(
            survey, node -> !reached.contains(node) || (!isOfRecords && node.equals(start)));
    Impact impact = new Impact(new ArrayList<>(), new ArrayList<>(), new TreeSet<>());
    for (Node node : all) {
      if (!reached.contains(node) || (!isOfRecords && node.equals(start))) {
        continue;
      }
      Survey.Fault fault = survey.faultOf(node);
      if (fault != null) {
        impact.unknowns.add(
            node + ", whose columns are not known, because of " + fault.cause().getMessage());
        continue;
      }
      Dependence rows = lineage.ofRows(node);
      impact.unknowns.addAll(rows.unknowns());
      for (String name : lineage.traceOf(node).columns().keySet()) {
        Dependence value = lineage.ofValue(node, name);
        Origin own = new Origin(node.fqn(), name);
        impact.unknowns.addAll(value.unknowns());
        if (!own.equals(origin) && (value.reads(origin) || rows.reads(origin))) {
          (value.sources().contains(origin) ? impact.computed : impact.influenced).add(own);
        }
      }
    }
    return impact;
  }
}
