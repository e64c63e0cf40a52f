package dev.smvbeam.runners.cli.internal.report;

import dev.smvbeam.plan.internal.lineage.Dependence;
import dev.smvbeam.plan.internal.lineage.Influence;
import dev.smvbeam.plan.internal.lineage.Trace;
import dev.smvbeam.runners.cli.internal.print.PlanPrinter;
import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.runners.core.internal.lineage.Lineage;
import dev.smvbeam.runners.core.internal.run.Explainer;
import dev.smvbeam.runners.core.internal.run.Survey;
import dev.smvbeam.schema.SmvException;
import dev.smvbeam.schema.internal.Json;
import java.util.List;
import java.util.Map;

/** What the report shows of a dataset's code: where its columns come from, and its plan. */
final class ReportLineage {
  private final Survey survey;
  private final Lineage lineage;
  private final Explainer explainer;

  private final boolean showsValues;

  ReportLineage(Survey survey, boolean showsValues) {
    this.showsValues = showsValues;
    this.survey = survey;
    lineage = new Lineage(survey);
    explainer = new Explainer(survey);
  }

  Map<String, Object> of(Node node) {
    Survey.Fault fault = survey.faultOf(node);
    if (fault != null) {
      return Json.ordered("unplanned", cause(fault.cause()));
    }
    Map<String, Object> json =
        Json.ordered(
            "traced",
            survey.columnsOf(node).columns().stream()
                .map(column -> column(node, column.name(), column.type().label()))
                .toList(),
            "rowChoice",
            choice(lineage.ofRows(node)));
    try {
      json.put(
          "plan",
          explainer.explain(node).explanation().asRun(null).stream()
              .map(PlanPrinter::operator)
              .toList());
    } catch (SmvException e) {
      json.put("unplanned", cause(e));
    }
    return json;
  }

  private Map<String, Object> column(Node node, String name, String type) {
    Trace.Column step = lineage.traceOf(node).column(name);
    return Json.ordered(
        "name",
        name,
        "type",
        type,
        "formula",
        step.formula().toString(),
        "from",
        step.dependence().sources().stream()
            .filter(source -> Lineage.dependency(node, source.table()) != null)
            .map(source -> List.of(source.table(), source.column()))
            .toList(),
        "choice",
        choice(lineage.ofValue(node, name)));
  }

  private static Map<String, Object> choice(Dependence dependence) {
    return Json.ordered(
        "influences",
        dependence.influences().entrySet().stream()
            .map(
                entry ->
                    List.of(
                        entry.getKey().toString(),
                        entry.getValue().stream().map(Influence::toString).toList()))
            .toList(),
        "unknown",
        dependence.unknowns());
  }

  /** A message may quote a line of a file. */
  private String cause(SmvException failure) {
    return showsValues ? String.valueOf(failure.getMessage()) : "\"smv explain\" says why.";
  }
}
