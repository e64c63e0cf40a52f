package dev.smvbeam.sdk;

import com.google.auto.value.AutoValue;
import dev.smvbeam.engine.internal.audit.Tally;
import dev.smvbeam.plan.internal.node.Check;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A figure of a whole dataset, which {@link Policy#withinHistory} compares with that of earlier
 * runs.
 *
 * <pre>{@code
 * Policy.withinHistory(Metric.avg("amt"), 0.2)
 * }</pre>
 *
 * <p>It is taken over the rows that passed the rules, after the fixes.
 */
@AutoValue
public abstract class Metric implements Serializable {
  Metric() {}

  /** Gives null where the figure does not exist, or was not measured. */
  interface Reading extends Serializable {
    @Nullable BigDecimal of(DqmReport counts);
  }

  public abstract String name();

  abstract Reading reading();

  abstract List<Check.Measure> measures();

  public static Metric rows() {
    return new AutoValue_Metric("rows", counts -> BigDecimal.valueOf(counts.rows()), List.of());
  }

  /** The share of all records that were rejected, by the parser or by a rule. */
  public static Metric rejectShare() {
    return new AutoValue_Metric(
        "rejectShare",
        counts ->
            DqmReport.ratio(
                BigDecimal.valueOf(counts.rejected()), counts.rows() + counts.rejected()),
        List.of());
  }

  public static Metric nullShare(String column) {
    return ofColumn(
        "nullShare", Check.Measure.Kind.NULLS, column, counts -> counts.nullShare(column));
  }

  /** Nulls, NaN and infinities are left out. */
  public static Metric sum(String column) {
    return ofColumn("sum", Check.Measure.Kind.SUM, column, counts -> counts.figures().sum(column));
  }

  /** Nulls, NaN and infinities are left out. */
  public static Metric avg(String column) {
    return ofColumn(
        "avg",
        Check.Measure.Kind.SUM,
        column,
        counts ->
            DqmReport.ratio(
                counts.figures().sum(column),
                counts.figures().count(Tally.SUMMED_PREFIX + column)));
  }

  private static Metric ofColumn(
      String name, Check.Measure.Kind kind, String column, Reading reading) {
    return new AutoValue_Metric(
        name + "(" + column + ")", reading, List.of(new Check.Measure(kind, column)));
  }
}
