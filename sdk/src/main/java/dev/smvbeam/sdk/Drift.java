package dev.smvbeam.sdk;

import dev.smvbeam.schema.internal.Messages;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The judgements of the policies that compare a run with earlier ones. Each gives what is wrong, or
 * null.
 */
final class Drift {
  /** Fewer runs have no range to speak of. */
  private static final int FEWEST_RUNS = 3;

  /** Sums of doubles differ in their last digits from run to run. */
  private static final MathContext DIGITS = new MathContext(12);

  private Drift() {}

  static @Nullable String ofRows(DqmReport counts, List<DqmReport> history, double share) {
    long before = history.isEmpty() ? counts.rows() : history.get(0).rows();
    boolean isWithin =
        BigDecimal.valueOf(Math.abs(counts.rows() - before))
                .compareTo(BigDecimal.valueOf(share).multiply(BigDecimal.valueOf(before)))
            <= 0;
    return isWithin
        ? null
        : "the rows went from "
            + Messages.number(before)
            + " to "
            + Messages.number(counts.rows())
            + remedy(counts);
  }

  static @Nullable String ofNulls(
      DqmReport counts, List<DqmReport> history, String column, double change) {
    BigDecimal now = counts.nullShare(column);
    BigDecimal before = history.isEmpty() ? null : history.get(0).nullShare(column);
    return now == null
            || before == null
            || now.subtract(before).abs().compareTo(BigDecimal.valueOf(change)) <= 0
        ? null
        : String.format(
            Locale.ROOT,
            "its nulls went from %.2f%% to %.2f%%%s",
            before.movePointRight(2),
            now.movePointRight(2),
            remedy(counts));
  }

  static @Nullable String ofRange(
      DqmReport counts, List<DqmReport> history, Metric metric, double margin) {
    List<BigDecimal> past =
        history.stream().map(metric.reading()::of).filter(Objects::nonNull).sorted().toList();
    if (past.size() < FEWEST_RUNS) {
      return null;
    }
    BigDecimal now = metric.reading().of(counts);
    BigDecimal least = past.get(0);
    BigDecimal most = past.get(past.size() - 1);
    boolean isWithin =
        now != null
            && now.round(DIGITS).compareTo(widened(least, -margin)) >= 0
            && now.round(DIGITS).compareTo(widened(most, margin)) <= 0;
    return isWithin
        ? null
        : (now == null ? "it has no value" : "it is " + text(now))
            + ", and in the last "
            + past.size()
            + " runs it was from "
            + text(least)
            + " to "
            + text(most)
            + remedy(counts);
  }

  private static BigDecimal widened(BigDecimal bound, double share) {
    return bound.add(bound.abs().multiply(BigDecimal.valueOf(share))).round(DIGITS);
  }

  private static String text(BigDecimal value) {
    return value
        .round(new MathContext(Math.max(6, value.precision() - value.scale())))
        .stripTrailingZeros()
        .toPlainString();
  }

  private static String remedy(DqmReport counts) {
    return ". If that is right, remove "
        + counts.dataset()
        + ".hist from the history directory, which is usually data/history";
  }
}
