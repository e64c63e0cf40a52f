package dev.smvbeam.runners.cli.internal.report;

import static java.util.Objects.requireNonNullElse;

import dev.smvbeam.engine.internal.audit.Tally;
import dev.smvbeam.runners.core.internal.app.Application;
import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.runners.core.internal.run.Survey;
import dev.smvbeam.runners.core.internal.store.Crash;
import dev.smvbeam.runners.core.internal.store.Metadata;
import dev.smvbeam.runners.core.internal.store.PastRun;
import dev.smvbeam.runners.core.internal.store.Store;
import dev.smvbeam.schema.SmvException;
import dev.smvbeam.schema.internal.Json;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** All that the report shows of an application, from its code and its store. */
public final class ReportData {
  private final Application app;
  private final boolean showsValues;
  private final Store store;
  private final States states;

  private final Survey survey;
  private final ReportLineage lineage;

  public ReportData(Application app, Survey survey, boolean showsValues) {
    this.survey = survey;
    lineage = new ReportLineage(survey, showsValues);
    this.app = app;
    this.showsValues = showsValues;
    store = new Store(app.settings());
    states = new States(app, store);
  }

  public Map<String, Object> toJson() {
    return Json.ordered(
        "name", app.settings().appName(),
        "written", Instant.now().toString(),
        "showsValues", showsValues,
        "datasets", app.graph().all().stream().map(this::dataset).toList());
  }

  private Map<String, Object> dataset(Node node) {
    Metadata result = states.resultOf(node);
    Metadata latest = store.latest(node.fqn());
    Crash crash = store.crash(node.fqn());
    States.State state = states.of(node, latest, crash);
    Metadata shown = result != null && !state.isFailed() ? result : latest;
    Map<String, Object> json =
        Json.ordered(
            "fqn",
            node.fqn(),
            "name",
            node.simpleName(),
            "kind",
            node.kind(),
            "stage",
            requireNonNullElse(
                app.graph().stageOf(node.fqn()), node.dataset().getClass().getPackageName()),
            "description",
            node.dataset().description(),
            "requires",
            node.dependencies().stream().map(Node::fqn).toList(),
            "stored",
            node.isStored(),
            "state",
            state.name(),
            "reasons",
            showsValues && !state.details().isEmpty() ? state.details() : state.reasons(),
            "runs",
            runs(node, latest, crash));
    json.putAll(lineage.of(node));
    if (shown != null) {
      Tally tally = shown.tally();
      json.putAll(
          Json.ordered(
              "rows", shown.rows(),
              "rejected", shown.rejected(),
              "columns", columns(shown),
              "checks", checks(shown, tally),
              "samples", showsValues ? RejectSamples.of(shown, tally) : List.of()));
    }
    if (result != null) {
      json.put("profile", ReportProfile.of(store, result, showsValues));
    } else if (node.dataset().isInput() && survey.faultOf(node) == null) {
      try {
        json.put("profile", ReportProfile.ofRecords(survey.recordsOf(node), showsValues));
      } catch (SmvException unreadable) {
        json.put("unprofiled", showsValues ? unreadable.getMessage() : "It cannot be read.");
      }
    }
    return json;
  }

  /** Oldest first. The history has only runs that passed. */
  private List<Map<String, Object>> runs(
      Node node, @Nullable Metadata latest, @Nullable Crash crash) {
    List<Map<String, Object>> runs = new ArrayList<>();
    store.history(node.fqn()).runs().forEach(run -> runs.add(toJson(run, true)));
    if (latest != null && !latest.passed()) {
      runs.add(toJson(PastRun.of(latest), false));
    }
    if (crash != null) {
      runs.add(
          Json.ordered("started", crash.timestamp(), "seconds", crash.seconds(), "passed", false));
    }
    runs.sort(Comparator.comparing(run -> Instant.parse(String.valueOf(run.get("started")))));
    return runs;
  }

  private static Map<String, Object> toJson(PastRun run, boolean passed) {
    return Json.ordered(
        "started",
        run.timestamp(),
        "rows",
        run.rows(),
        "rejected",
        run.rejected(),
        "seconds",
        run.seconds(),
        "passed",
        passed);
  }

  /** SMV's discovery wrote a cell into each column's description, so those count as values. */
  private List<Map<String, Object>> columns(Metadata record) {
    Map<String, String> descriptions = new HashMap<>();
    if (showsValues && record.json().has("_schema")) {
      record
          .schema()
          .fields()
          .forEach(field -> descriptions.put(field.name(), field.description()));
    }
    return record.json().objects("_columns").stream()
        .map(
            column ->
                Json.ordered(
                    "name",
                    column.text("name"),
                    "type",
                    column.text("type"),
                    "description",
                    descriptions.get(column.text("name"))))
        .toList();
  }

  private static List<Map<String, Object>> checks(Metadata record, Tally tally) {
    Map<String, Boolean> outcomes = record.checkOutcomes();
    List<Map<String, Object>> checks = new ArrayList<>();
    if (tally.has(Tally.PARSED)) {
      checks.add(
          Json.ordered(
              "name", "parsing", "kind", "parser", "hits", tally.count(Tally.PARSE_REJECTS)));
    }
    for (String prefix : List.of(Tally.RULE_PREFIX, Tally.FIX_PREFIX)) {
      tally
          .countsUnder(prefix)
          .forEach(
              (name, hits) -> {
                String key =
                    outcomes.keySet().stream()
                        .filter(label -> label.startsWith(name + " fails at "))
                        .findFirst()
                        .orElse(null);
                checks.add(
                    Json.ordered(
                        "name",
                        name,
                        "kind",
                        prefix.replace(":", ""),
                        "hits",
                        hits,
                        "threshold",
                        key == null ? null : key.substring(name.length() + 1),
                        "passed",
                        key == null || Boolean.TRUE.equals(outcomes.remove(key))));
              });
    }
    outcomes.forEach(
        (name, passed) ->
            checks.add(Json.ordered("name", name, "kind", "policy", "passed", passed)));
    return checks;
  }
}
