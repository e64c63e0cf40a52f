package dev.smvbeam.sdk;

import dev.smvbeam.engine.internal.audit.Tally;
import dev.smvbeam.schema.internal.Messages;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Holds a dataset's counts against its thresholds and policies. */
final class DqmEvaluation {
  private static final int SAMPLES_SHOWN = 3;
  private static final String NO_PARSER_POLICY = "no parser policy";

  private final String dataset;
  private final Tally tally;
  private final Map<String, Boolean> outcomes = new LinkedHashMap<>();
  private final List<String> failures = new ArrayList<>();
  private final Set<String> explanation = new LinkedHashSet<>();

  private DqmEvaluation(String dataset, Tally tally) {
    this.dataset = dataset;
    this.tally = tally;
  }

  /** {@code history} holds the tallies of earlier passing runs, newest first. */
  static DqmOutcome of(
      Dqm dqm, String dataset, Tally found, List<Tally> history, LocalDateTime now) {
    Tally tally = new Tally().merge(found);
    dqm.rules().forEach(rule -> tally.add(Tally.RULE_PREFIX + rule.name(), 0));
    dqm.fixes().forEach(fix -> tally.add(Tally.FIX_PREFIX + fix.name(), 0));
    return new DqmEvaluation(dataset, tally)
        .judge(
            dqm,
            new Policy.Context(
                history.stream().map(past -> DqmReport.of(dataset, past, List.of())).toList(),
                now));
  }

  /** Why rows that once passed are too old by now; null if they are not. */
  static @Nullable String staleness(
      Dqm dqm, String dataset, Supplier<Tally> tally, LocalDateTime now) {
    Dqm ofClock = Dqm.create().withPolicy(Policy.failParserCount(Long.MAX_VALUE));
    for (Policy policy : dqm.policies()) {
      ofClock = policy.readsClock() ? ofClock.withPolicy(policy) : ofClock;
    }
    DqmOutcome outcome =
        ofClock.policies().size() == 1
            ? null
            : of(ofClock, dataset, tally.get().figures(), List.of(), now);
    return outcome == null || outcome.report().passed() ? null : outcome.failureMessage();
  }

  private DqmOutcome judge(Dqm dqm, Policy.Context context) {
    DqmReport counts = DqmReport.of(dataset, tally, List.of());
    List<DqmOutcome.Task> tasks = new ArrayList<>();
    for (Rule rule : dqm.rules()) {
      String kind = rule.spec().rejects() ? "rule" : "warning";
      tasks.add(
          task(
              kind,
              rule.name(),
              Tally.RULE_PREFIX,
              rule.threshold(),
              counts.records(),
              "broke the rule "));
    }
    for (Fix fix : dqm.fixes()) {
      tasks.add(
          task(
              "fix",
              fix.name(),
              Tally.FIX_PREFIX,
              fix.threshold(),
              counts.records(),
              "needed the fix "));
    }
    if (counts.parseRejects() > 0 && dqm.policies().stream().noneMatch(Policy::coversParser)) {
      enter(
          NO_PARSER_POLICY,
          Messages.count(counts.parseRejects(), "record") + " could not be parsed",
          Tally.PARSE_REJECTS);
    }
    for (Policy policy : dqm.policies()) {
      String objection = policy.judge().objection(counts, context);
      enter(
          policy.name(),
          objection == null ? null : policy.name() + ": " + objection,
          policy.coversParser() ? Tally.PARSE_REJECTS : "");
    }
    return new DqmOutcome(
        DqmReport.of(dataset, tally, failures),
        tally,
        tasks,
        outcomes,
        List.copyOf(explanation),
        outcomes.containsKey(NO_PARSER_POLICY));
  }

  private DqmOutcome.Task task(
      String kind, String name, String prefix, Threshold threshold, long records, String what) {
    long hits = tally.count(prefix + name);
    String objection = Policy.objection(threshold, hits, records, "row", what + name);
    if (!threshold.equals(Threshold.none())) {
      enter(name + " " + threshold, objection, prefix + name);
    }
    return new DqmOutcome.Task(kind, name, hits, threshold.toString(), objection == null);
  }

  private void enter(String policy, @Nullable String objection, String sampleKey) {
    outcomes.merge(policy, objection == null, Boolean::logicalAnd);
    if (objection != null) {
      failures.add(objection);
      explanation.add(objection + ".");
      tally.samples(sampleKey).stream()
          .limit(SAMPLES_SHOWN)
          .forEach(sample -> explanation.add("  " + sample.describe()));
    }
  }
}
