package dev.smvbeam.runners.cli.internal.print;

import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.runners.core.internal.run.Consequences;
import dev.smvbeam.schema.internal.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Prints what {@code smv plan} foresees of columns and failures. */
public final class ConsequenceReport {
  private ConsequenceReport() {}

  public static void print(Console console, Consequences found) {
    TextTable columns = new TextTable(List.of("Dataset", "Column", "Change"));
    found
        .changes()
        .forEach(
            (node, changes) -> {
              changes
                  .added()
                  .forEach((name, type) -> columns.add(node.fqn(), name, "added as " + type));
              changes.removed().keySet().forEach(name -> columns.add(node.fqn(), name, "removed"));
              changes
                  .retyped()
                  .forEach(
                      (name, types) ->
                          columns.add(
                              node.fqn(),
                              name,
                              "retyped from " + types.get(0) + " to " + types.get(1)));
            });
    console.print(found.changes().isEmpty() ? "" : "\nColumns that change\n" + columns);
    console.print(found.failures().isEmpty() ? "" : "\nDatasets that would fail\n");
    found
        .failures()
        .forEach(
            (node, reason) ->
                console.println(reason.startsWith(node + " ") ? reason : node + ": " + reason));
  }

  public static Map<String, Object> toJson(Consequences found) {
    List<Map<String, Object>> changes = new ArrayList<>();
    List<Map<String, Object>> failures = new ArrayList<>();
    for (Map.Entry<Node, Consequences.ColumnChanges> entry : found.changes().entrySet()) {
      Consequences.ColumnChanges own = entry.getValue();
      changes.add(
          Json.ordered(
              "fqn",
              entry.getKey().fqn(),
              "added",
              typed(own.added()),
              "removed",
              typed(own.removed()),
              "retyped",
              own.retyped().entrySet().stream()
                  .map(
                      column ->
                          Json.ordered(
                              "name",
                              column.getKey(),
                              "from",
                              column.getValue().get(0),
                              "to",
                              column.getValue().get(1)))
                  .toList()));
    }
    found
        .failures()
        .forEach((node, reason) -> failures.add(Json.ordered("fqn", node.fqn(), "reason", reason)));
    return Json.ordered("columnChanges", changes, "wouldFail", failures);
  }

  private static List<Map<String, Object>> typed(Map<String, String> columns) {
    return columns.entrySet().stream()
        .map(column -> Json.ordered("name", column.getKey(), "type", column.getValue()))
        .toList();
  }
}
