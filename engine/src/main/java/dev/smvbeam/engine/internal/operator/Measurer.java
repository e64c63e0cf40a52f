package dev.smvbeam.engine.internal.operator;

import static java.util.Objects.requireNonNull;

import dev.smvbeam.engine.internal.audit.Tally;
import dev.smvbeam.engine.internal.vector.DoubleVector;
import dev.smvbeam.engine.internal.vector.LongVector;
import dev.smvbeam.engine.internal.vector.Vector;
import dev.smvbeam.plan.internal.node.Check;
import dev.smvbeam.schema.internal.Type;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/** Takes the figures of columns that policies ask for. */
final class Measurer {
  private static final long SECONDS_PER_DAY = 86_400;

  private Measurer() {}

  /** Marks the figure as taken, even if no row comes. */
  static void start(Check.Measure measure, Tally tally) {
    switch (measure.kind()) {
      case NULLS -> tally.add(Tally.NULLS_PREFIX + measure.column(), 0);
      case SUM -> tally.addToSum(measure.column(), BigDecimal.ZERO, 0);
      case NEWEST -> tally.add(Tally.NEWEST_PREFIX + measure.column(), Long.MIN_VALUE);
    }
  }

  static void add(Check.Measure measure, Vector values, int rows, Tally tally) {
    int[] present = IntStream.range(0, rows).filter(row -> !values.isNull(row)).toArray();
    switch (measure.kind()) {
      case NULLS -> tally.add(Tally.NULLS_PREFIX + measure.column(), (long) rows - present.length);
      case SUM -> sum(measure.column(), values, present, tally);
      case NEWEST ->
          IntStream.of(present)
              .mapToLong(row -> second(values, row))
              .max()
              .ifPresent(newest -> tally.add(Tally.NEWEST_PREFIX + measure.column(), newest));
    }
  }

  private static void sum(String column, Vector values, int[] present, Tally tally) {
    if (values instanceof DoubleVector doubles) {
      DoubleSummaryStatistics finite =
          IntStream.of(present)
              .mapToDouble(row -> doubles.values[row])
              .filter(Double::isFinite)
              .summaryStatistics();
      tally.addToSum(
          column,
          BigDecimal.valueOf(
              Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, finite.getSum()))),
          finite.getCount());
      return;
    }
    BigDecimal sum = BigDecimal.ZERO;
    for (int row : present) {
      Object value = requireNonNull(values.get(row));
      sum =
          sum.add(
              value instanceof BigDecimal decimal
                  ? decimal
                  : BigDecimal.valueOf(((Number) value).longValue()));
    }
    tally.addToSum(column, sum, present.length);
  }

  /** Since 1970. A date counts until its last second. */
  private static long second(Vector values, int row) {
    if (values instanceof LongVector longs) {
      return values.type.kind() == Type.Kind.DATE
          ? (longs.values[row] + 1) * SECONDS_PER_DAY - 1
          : Math.floorDiv(longs.values[row], LongVector.MICROS_PER_SECOND);
    }
    Object value = requireNonNull(values.get(row));
    return (value instanceof LocalDate day ? day.atTime(LocalTime.MAX) : (LocalDateTime) value)
        .toEpochSecond(ZoneOffset.UTC);
  }
}
