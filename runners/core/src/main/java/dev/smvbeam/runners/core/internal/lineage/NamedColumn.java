package dev.smvbeam.runners.core.internal.lineage;

import dev.smvbeam.plan.internal.lineage.Origin;
import dev.smvbeam.runners.core.internal.app.Graph;
import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.runners.core.internal.run.Survey;
import dev.smvbeam.schema.SetupException;
import dev.smvbeam.schema.internal.Messages;
import java.util.List;

/**
 * A column that a user has named as {@code Dataset.column}.
 *
 * @param isOfRows whether the dataset's rows have it
 * @param isOfRecords whether the dataset is an input whose records have it, before its {@code
 *     run()}
 */
public record NamedColumn(Node node, String column, boolean isOfRows, boolean isOfRecords) {
  /** Both names may hold dots. */
  public static NamedColumn find(Survey survey, Graph graph, String name) {
    SetupException problem = null;
    Node nearest = null;
    String wanted = "";
    for (int dot = name.length(); dot > 0; dot = name.lastIndexOf('.', dot - 1)) {
      Node node;
      try {
        node = graph.find(name.substring(0, dot));
      } catch (SetupException e) {
        problem = problem == null || dot == name.lastIndexOf('.') ? e : problem;
        continue;
      }
      String typed = name.substring(Math.min(name.length(), dot + 1));
      List<String> alike =
          survey.columnsOf(node).names().stream().filter(typed::equalsIgnoreCase).toList();
      String column =
          alike.size() == 1
                  && !(node.dataset().isInput() && survey.recordsOf(node).schema().hasField(typed))
              ? alike.get(0)
              : typed;
      NamedColumn found =
          new NamedColumn(
              node,
              column,
              survey.columnsOf(node).has(column),
              node.dataset().isInput() && survey.recordsOf(node).schema().hasField(column));
      if (found.isOfRows || found.isOfRecords) {
        return found;
      } else if (nearest == null) {
        nearest = node;
        wanted = column;
      }
    }
    if (nearest == null) {
      throw problem != null
          ? problem
          : new SetupException("Name a column, as in AmountByZip.total.");
    }
    List<String> columns = survey.columnsOf(nearest).names();
    throw new SetupException(
        (wanted.isEmpty()
                ? "Name a column of " + nearest + " after a dot."
                : nearest
                    + " has no column "
                    + Messages.quote(wanted)
                    + "."
                    + Messages.didYouMean(wanted, columns))
            + " Its columns are: "
            + Messages.list(columns)
            + ".");
  }

  public Origin origin() {
    return new Origin(node.fqn(), column);
  }
}
