package dev.smvbeam.runners.cli.internal.print;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.smvbeam.plan.internal.lineage.Dependence;
import dev.smvbeam.plan.internal.lineage.Origin;
import dev.smvbeam.plan.internal.lineage.Trace;
import dev.smvbeam.runners.core.internal.app.Graph;
import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.runners.core.internal.lineage.Impact;
import dev.smvbeam.runners.core.internal.lineage.Lineage;
import dev.smvbeam.runners.core.internal.lineage.NamedColumn;
import dev.smvbeam.runners.core.internal.run.Survey;
import dev.smvbeam.schema.internal.Json;
import dev.smvbeam.schema.internal.Messages;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Where a column comes from, or where it goes, as text and as JSON. */
public record LineageReport(String text, Map<String, Object> json) {
  private static final int DEEPEST_INDENT = 30;

  /** {@code expression} is null for a column that is read or passed on under its name. */
  private record Step(
      int depth,
      Origin column,
      @Nullable String expression,
      Collection<Origin> from,
      String remark) {
    String line() {
      return "  ".repeat(Math.min(depth, DEEPEST_INDENT))
          + Messages.printable(column + (expression == null ? "" : " = " + expression))
          + remark
          + "\n";
    }
  }

  public static LineageReport upstream(Survey survey, NamedColumn start) {
    Lineage lineage = new Lineage(survey);
    List<Step> steps = new ArrayList<>();
    Dependence all =
        start.isOfRows() ? lineage.of(start.node(), start.column()) : Dependence.on(start.origin());
    if (start.isOfRows()) {
      addSteps(lineage, start.node(), start.column(), 0, new HashSet<>(), steps);
    }
    StringBuilder text = new StringBuilder();
    steps.forEach(step -> text.append(step.line()));
    TextTable influences = new TextTable(List.of());
    all.influences()
        .forEach((origin, ways) -> influences.add("  " + origin, Messages.list(names(ways))));
    text.append(
            section(
                "Its values come from",
                all.sources(),
                all.unknowns().isEmpty() ? "Its values come from no input column." : ""))
        .append(
            influences.size() == 0
                ? ""
                : "\nThese decide which rows there are, or their order:\n" + influences)
        .append(unknowns(all.unknowns()));
    return new LineageReport(
        text.toString().stripLeading(),
        Json.ordered(
            "column",
            start.origin().toString(),
            "sources",
            names(all.sources()),
            "influences",
            names(all.influences().keySet()),
            "unknown",
            all.unknowns(),
            "steps",
            steps.stream()
                .filter(step -> step.remark.isEmpty())
                .map(
                    step ->
                        Json.ordered(
                            "column",
                            step.column.toString(),
                            "expression",
                            requireNonNullElse(step.expression, step.column.column()),
                            "from",
                            names(step.from)))
                .toList()));
  }

  private static void addSteps(
      Lineage lineage, Node node, String name, int depth, Set<Origin> seen, List<Step> steps) {
    Origin own = new Origin(node.fqn(), name);
    Trace.Column column = lineage.traceOf(node).column(name);
    String formula = column.formula().toString();
    if (!seen.add(own)) {
      steps.add(new Step(depth, own, null, List.of(), " (as above)"));
      return;
    }
    List<Origin> from =
        column.dependence().sources().stream()
            .filter(source -> !source.equals(own) || !formula.equals(name))
            .toList();
    steps.add(new Step(depth, own, formula.equals(name) ? null : formula, from, ""));
    for (Origin source : from) {
      Node earlier = Lineage.dependency(node, source.table());
      if (earlier != null) {
        addSteps(lineage, earlier, source.column(), depth + 1, seen, steps);
      } else {
        steps.add(new Step(depth + 1, source, null, List.of(), " (as it is read)"));
      }
    }
  }

  public static LineageReport downstream(Survey survey, Graph graph, NamedColumn start) {
    Impact impact =
        Impact.of(survey, graph.all(), start.node(), start.column(), start.isOfRecords());
    Lineage lineage = new Lineage(survey);
    List<String> computed =
        impact.computed().stream()
            .map(
                column -> {
                  String formula =
                      lineage
                          .traceOf(graph.find(column.table()))
                          .column(column.column())
                          .formula()
                          .toString();
                  return column + (formula.equals(column.column()) ? "" : " = " + formula);
                })
            .toList();
    Map<String, List<String>> influenced = new LinkedHashMap<>();
    impact
        .influenced()
        .forEach(
            column ->
                influenced
                    .computeIfAbsent(column.table(), unused -> new ArrayList<>())
                    .add(column.column()));
    String text =
        section(
                "These are computed from " + Messages.printable(start.origin().toString()),
                computed,
                "No column is "
                    + (impact.unknowns().isEmpty() ? "" : "known to be ")
                    + "computed from "
                    + Messages.printable(start.origin().toString())
                    + ".")
            + section(
                "It decides which rows there are, or their order, and so can also change",
                influenced.entrySet().stream()
                    .map(entry -> entry.getKey() + ": " + Messages.list(entry.getValue()))
                    .toList(),
                "")
            + unknowns(impact.unknowns());
    return new LineageReport(
        text.stripLeading(),
        Json.ordered(
            "column",
            start.origin().toString(),
            "downstream",
            names(impact.computed()),
            "influenced",
            names(impact.influenced()),
            "unknown",
            impact.unknowns()));
  }

  private static String unknowns(Collection<String> places) {
    return section(
        "The lineage is not known past these, so other columns may be involved", places, "");
  }

  private static String section(String title, Collection<?> items, String ifEmpty) {
    return items.isEmpty()
        ? (ifEmpty.isEmpty() ? "" : "\n" + ifEmpty + "\n")
        : items.stream()
            .map(item -> "  " + Messages.printable(item.toString()) + "\n")
            .collect(joining("", "\n" + title + ":\n", ""));
  }

  private static List<String> names(Collection<?> items) {
    return items.stream().map(Object::toString).toList();
  }
}
