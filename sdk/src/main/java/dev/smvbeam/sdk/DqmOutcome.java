package dev.smvbeam.sdk;

import dev.smvbeam.engine.internal.audit.Reject;
import dev.smvbeam.engine.internal.audit.Tally;
import dev.smvbeam.schema.internal.Json;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.beam.sdk.annotations.Internal;

/**
 * The outcome of a dataset's checks, with what is needed to explain it. Not part of the supported
 * API.
 *
 * @param outcomes whether each threshold and policy passed
 * @param explanation the failures with sample records, one line each
 */
@Internal
public record DqmOutcome(
    DqmReport report,
    Tally tally,
    List<Task> tasks,
    Map<String, Boolean> outcomes,
    List<String> explanation,
    boolean lacksParserPolicy) {

  /** One rule or fix. */
  public record Task(String kind, String name, long hits, String threshold, boolean passed) {}

  /** Why the dataset failed, and the remedy. */
  public String failureMessage() {
    List<String> lines = new ArrayList<>(explanation);
    // A few records that a policy tolerates have no part in another check's failure.
    if (lacksParserPolicy
        || report.parseRejects() >= report.rows()
        || outcomes.entrySet().stream()
            .anyMatch(
                outcome -> !outcome.getValue() && outcome.getKey().startsWith("failParser"))) {
      lines.addAll(tally.diagnoses());
    }
    if (lacksParserPolicy) {
      lines.add(
          "Correct the data or its schema. To set such records aside instead, add Policy.failParserCount(n) to dqm().");
    }
    return report.dataset() + " failed its checks:\n  " + String.join("\n  ", lines);
  }

  /** The report in SMV's layout. */
  public Map<String, Object> toJson() {
    Map<String, Object> ruleErrors = new LinkedHashMap<>();
    report
        .ruleHits()
        .forEach((name, hits) -> ruleErrors.put(name, hitsJson(hits, Tally.RULE_PREFIX + name)));
    return Json.ordered(
        "passed", report.passed(),
        "dqmStateSnapshot",
            Json.ordered(
                "totalRecords",
                report.records(),
                "parseError",
                hitsJson(report.parseRejects(), Tally.PARSE_REJECTS),
                "fixCounts",
                report.fixHits(),
                "ruleErrors",
                ruleErrors),
        "errorMessages",
            outcomes.entrySet().stream()
                .map(outcome -> Map.of(outcome.getKey(), outcome.getValue().toString()))
                .toList(),
        "checkLog", explanation);
  }

  private Map<String, Object> hitsJson(long hits, String key) {
    List<String> samples =
        tally.samples(key).stream()
            .map(
                reject ->
                    reject.kind().equals(Reject.PARSE)
                        ? reject.describe() + " @RECORD: " + reject.record()
                        : reject.reason() + " @FIELDS: " + reject.record())
            .toList();
    return Json.ordered("total", hits, "firstN", samples);
  }

  /** {@code history} holds the tallies of earlier passing runs, newest first. */
  public static DqmOutcome of(
      Dqm dqm, String dataset, Tally tally, List<Tally> history, LocalDateTime now) {
    return DqmEvaluation.of(dqm, dataset, tally, history, now);
  }
}
