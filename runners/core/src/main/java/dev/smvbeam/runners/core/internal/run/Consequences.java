package dev.smvbeam.runners.core.internal.run;

import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.runners.core.internal.store.Metadata;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What the edits since the last run do to the columns of datasets, and which datasets would then
 * fail.
 *
 * @param failures also of datasets that are no targets, but come after a change
 */
public record Consequences(Map<Node, ColumnChanges> changes, Map<Node, String> failures) {
  /** Each map has the types by column; {@code retyped} has the old one, and then the new. */
  public record ColumnChanges(
      Map<String, String> added, Map<String, String> removed, Map<String, List<String>> retyped) {
    static ColumnChanges between(Map<String, String> before, Map<String, String> after) {
      ColumnChanges changes =
          new ColumnChanges(
              new LinkedHashMap<>(after), new LinkedHashMap<>(before), new LinkedHashMap<>());
      changes.added.keySet().removeAll(before.keySet());
      changes.removed.keySet().removeAll(after.keySet());
      after.forEach(
          (name, type) -> {
            String old = before.getOrDefault(name, type);
            if (!old.equals(type)) {
              changes.retyped.put(name, List.of(old, type));
            }
          });
      return changes;
    }

    boolean isEmpty() {
      return added.isEmpty() && removed.isEmpty() && retyped.isEmpty();
    }
  }

  /** {@code all} is the whole graph, and {@code plan} that of the survey's planner. */
  public static Consequences of(Survey survey, List<Node> all, List<Outcome> plan) {
    Consequences found = new Consequences(new LinkedHashMap<>(), new LinkedHashMap<>());
    Map<Node, Outcome> planned = new HashMap<>();
    plan.forEach(outcome -> planned.put(outcome.node(), outcome));
    for (Node node : all) {
      Outcome outcome = planned.get(node);
      Node blocker =
          node.dependencies().stream().filter(found.failures::containsKey).findFirst().orElse(null);
      if (blocker != null) {
        found.failures.put(node, "It needs " + blocker + ", which would fail.");
      } else if (outcome != null && outcome.isUsable()) {
        Optional.ofNullable(Expiry.of(outcome))
            .ifPresent(message -> found.failures.put(node, message));
      } else if (outcome != null
          || node.dependencies().stream().anyMatch(found.changes::containsKey)) {
        found.examine(survey, node);
      }
    }
    return found;
  }

  private void examine(Survey survey, Node node) {
    Survey.Fault fault = survey.faultOf(node);
    if (fault != null) {
      if (fault.isMistake()) {
        failures.put(node, String.valueOf(fault.cause().getMessage()).replace(node + ": ", ""));
      }
      return;
    }
    Metadata last = survey.store.latest(node.fqn());
    if (last != null) {
      Map<String, String> now = new LinkedHashMap<>();
      survey
          .columnsOf(node)
          .columns()
          .forEach(column -> now.put(column.name(), column.type().label()));
      ColumnChanges own = ColumnChanges.between(last.columnTypes(), now);
      if (!own.isEmpty()) {
        changes.put(node, own);
      }
    }
  }
}
