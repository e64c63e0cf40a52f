package dev.smvbeam.sdk;

import com.google.auto.value.AutoValue;
import dev.smvbeam.engine.internal.audit.Tally;
import dev.smvbeam.plan.internal.node.Check;
import dev.smvbeam.schema.SetupException;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.schema.internal.ValueText;
import java.io.Serializable;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import org.apache.beam.sdk.transforms.SerializableFunction;
import org.jspecify.annotations.Nullable;

/**
 * A condition on a whole dataset's counts. If any policy fails, the dataset fails and is not
 * stored.
 *
 * <pre>{@code
 * Dqm.create().withPolicy(Policy.failParserShare(0.01)).withPolicy(Policy.atLeastOneRow())
 * }</pre>
 */
@AutoValue
public abstract class Policy implements Serializable {

  Policy() {}

  /** Gives what is wrong, or null. */
  interface Judge extends Serializable {
    @Nullable String objection(DqmReport counts, Context context);
  }

  /**
   * {@code history} has the earlier runs that passed, newest first. {@code now} is the run's time,
   * in UTC.
   */
  record Context(List<DqmReport> history, LocalDateTime now) {}

  public abstract String name();

  abstract Judge judge();

  /** Whether this policy decides about parse rejects, of which otherwise one is too many. */
  abstract boolean coversParser();

  abstract List<Check.Measure> measures();

  /** Whether the same rows can pass today and fail tomorrow. */
  boolean readsClock() {
    return measures().stream().anyMatch(measure -> measure.kind() == Check.Measure.Kind.NEWEST);
  }

  /** Tolerates fewer than {@code count} records that cannot be parsed. They go to the rejects. */
  public static Policy failParserCount(long count) {
    return parser("failParserCount(" + count + ")", Threshold.count(count));
  }

  /** Tolerates records that cannot be parsed while they are less than this share of all records. */
  public static Policy failParserShare(double share) {
    return parser("failParserShare(" + share + ")", Threshold.share(share));
  }

  /** Fails when rules reject this many rows or more. */
  public static Policy failTotalRuleCount(long count) {
    return rules("failTotalRuleCount(" + count + ")", Threshold.count(count));
  }

  /** Fails when rules reject this share of the rows or more. */
  public static Policy failTotalRuleShare(double share) {
    return rules("failTotalRuleShare(" + share + ")", Threshold.share(share));
  }

  /** Fails when fixes change this many rows or more. */
  public static Policy failTotalFixCount(long count) {
    return fixes("failTotalFixCount(" + count + ")", Threshold.count(count));
  }

  /** Fails when fixes change this share of the rows or more. */
  public static Policy failTotalFixShare(double share) {
    return fixes("failTotalFixShare(" + share + ")", Threshold.share(share));
  }

  /** Fails when the condition on the counts is false. */
  public static Policy of(String name, SerializableFunction<DqmReport, Boolean> condition) {
    return judgedBy(
        name,
        (counts, context) ->
            Boolean.TRUE.equals(condition.apply(counts)) ? null : "its condition is false");
  }

  public static Policy atLeastOneRow() {
    return judgedBy(
        "atLeastOneRow", (counts, context) -> counts.rows() > 0 ? null : "there are no rows");
  }

  /** The rows that are left number from {@code least} to {@code most}, both included. */
  public static Policy rowCountBetween(long least, long most) {
    if (least > most) {
      throw new SetupException("No row count is from " + least + " to " + most + ". Swap them.");
    }
    return judgedBy(
        "rowCountBetween(" + least + ", " + most + ")",
        (counts, context) ->
            counts.rows() >= least && counts.rows() <= most
                ? null
                : "it has " + Messages.count(counts.rows(), "row"));
  }

  /**
   * Fails when the row count differs from the last passing run's by more than this share of that.
   * With no history it passes.
   */
  public static Policy maxRowCountChange(double share) {
    checkChange(share);
    return judgedBy(
        "maxRowCountChange(" + share + ")",
        (counts, context) -> Drift.ofRows(counts, context.history, share));
  }

  /**
   * Fails when the column's share of nulls moves from the last passing run's by more than this:
   * 0.05 allows 10% to become 15%.
   */
  public static Policy maxNullShareChange(String column, double change) {
    checkChange(change);
    return new AutoValue_Policy(
        "maxNullShareChange(" + column + ", " + change + ")",
        (counts, context) -> Drift.ofNulls(counts, context.history, column, change),
        false,
        Metric.nullShare(column).measures());
  }

  /**
   * Fails when the figure leaves the range that it had in the last 60 passing runs. {@code margin}
   * moves each end of that range outwards by a share of its value: with 0.1, a figure that was from
   * 100 to 200 may be from 90 to 220. It passes until three runs have the figure.
   */
  public static Policy withinHistory(Metric metric, double margin) {
    checkChange(margin);
    return new AutoValue_Policy(
        "withinHistory(" + metric.name() + ", " + margin + ")",
        (counts, context) -> Drift.ofRange(counts, context.history, metric, margin),
        false,
        metric.measures());
  }

  /**
   * Fails when the newest value of a date or timestamp column is older than this at the time of the
   * run, or if there is none. Times are in UTC, and a date counts until its end. A stored result is
   * judged again in every run that uses it.
   */
  public static Policy freshWithin(String column, Duration age) {
    if (age.isNegative()) {
      throw new SetupException(
          "An age cannot be " + age + ". Use 0 or more, as in Duration.ofDays(2).");
    }
    String allowed =
        age.toSeconds() % 86_400 == 0
            ? Messages.count(age.toDays(), "day")
            : age.toSeconds() % 3_600 == 0
                ? Messages.count(age.toHours(), "hour")
                : Messages.count(age.toSeconds(), "second");
    return new AutoValue_Policy(
        "freshWithin(" + column + ", " + allowed + ")",
        (counts, context) -> staleness(counts.figures(), column, age, context.now),
        false,
        List.of(new Check.Measure(Check.Measure.Kind.NEWEST, column)));
  }

  private static @Nullable String staleness(
      Tally figures, String column, Duration age, LocalDateTime now) {
    String key = Tally.NEWEST_PREFIX + column;
    if (!figures.has(key) || figures.count(key) == Long.MIN_VALUE) {
      return "the column has no value";
    }
    LocalDateTime newest = LocalDateTime.ofEpochSecond(figures.count(key), 0, ZoneOffset.UTC);
    return Duration.between(newest, now).compareTo(age) <= 0
        ? null
        : "its newest value is "
            + ValueText.of(newest).replace("T23:59:59", "")
            + ", and the run's time is "
            + ValueText.of(now.withNano(0))
            + " in UTC. Load newer data, or name an earlier day with --run-date";
  }

  private static void checkChange(double change) {
    if (!(change >= 0 && Double.isFinite(change))) {
      throw new SetupException(
          "A change cannot be " + change + ". Use a share of 0 or more; 0.1 is 10%.");
    }
  }

  private static Policy rules(String name, Threshold threshold) {
    return judgedBy(
        name,
        (counts, context) ->
            objection(threshold, counts.ruleRejects(), counts.records(), "row", "broke a rule"));
  }

  private static Policy fixes(String name, Threshold threshold) {
    return judgedBy(
        name,
        (counts, context) ->
            objection(threshold, counts.fixedRows(), counts.records(), "row", "needed a fix"));
  }

  private static Policy judgedBy(String name, Judge judge) {
    return new AutoValue_Policy(name, judge, false, List.of());
  }

  private static Policy parser(String name, Threshold threshold) {
    return new AutoValue_Policy(
        name,
        (counts, context) ->
            objection(
                threshold,
                counts.parseRejects(),
                counts.parsed() + counts.parseRejects(),
                "record",
                "could not be parsed"),
        true,
        List.of());
  }

  static @Nullable String objection(
      Threshold threshold, long hits, long of, String noun, String what) {
    return threshold.isReached(hits, of)
        ? Messages.number(hits)
            + " of "
            + Messages.count(of, noun)
            + " "
            + what
            + " ("
            + threshold
            + ")"
        : null;
  }
}
