package dev.smvbeam.runners.cli.internal.suggest;

import dev.smvbeam.schema.internal.Type;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Learns bounds that leave room for values which are unusual but right. What simply grows gets no
 * upper one.
 */
final class Ranges {
  /** Beyond this, a bound is no longer exact as a double. */
  private static final double LARGEST_BOUND = 1e15;

  private Ranges() {}

  /** The strictest first. */
  static List<Candidate> ofNumbers(ColumnSample column) {
    double[] values =
        column.values().stream()
            .mapToDouble(value -> ((Number) value).doubleValue())
            .filter(Double::isFinite)
            .toArray();
    if (values.length == 0) {
      return List.of();
    }
    double[] sorted = DoubleStream.of(values).sorted().toArray();
    double least = sorted[0];
    double most = sorted[sorted.length - 1];
    String seen = "The values are from " + text(least) + " to " + text(most);
    if (grows(column, values, least, most)) {
      return least < 0
          ? List.of()
          : List.of(
              Candidate.range(
                  column.name(),
                  firstOfCalendar(least, most),
                  null,
                  seen + " and may go on growing"));
    }
    // A long tail is likely to go on. A constant has only its size to go by.
    double room = most > least ? (most - least) / 2 : Math.max(1, Math.abs(most));
    double below = Math.max(room, 2 * (sorted[sorted.length / 50] - least));
    double above = Math.max(room, 2 * (most - sorted[sorted.length - 1 - sorted.length / 50]));
    Object lower =
        bound(
            least >= 0 ? Math.max(0, least - below) : least - below,
            below,
            RoundingMode.FLOOR,
            column.type());
    Object upper =
        bound(
            most + Math.max(above, column.type().isIntegral() ? 1 : 0),
            above,
            RoundingMode.CEILING,
            column.type());
    List<Candidate> candidates = new ArrayList<>();
    long degrees =
        column.isNamed("lat|latitude") ? 90 : column.isNamed("lon|lng|longitude") ? 180 : 0;
    if (degrees > 0 && least >= -degrees && most <= degrees) {
      candidates.add(Candidate.range(column.name(), -degrees, degrees + 0.001, seen + " degrees"));
    }
    if (lower != null && upper != null) {
      candidates.add(Candidate.range(column.name(), lower, upper, seen));
    }
    if (least >= 0) {
      candidates.add(Candidate.range(column.name(), 0L, null, seen));
    }
    return candidates;
  }

  /** As ids, years, days written as numbers, and running totals do. */
  private static boolean grows(ColumnSample column, double[] values, double least, double most) {
    long rises = IntStream.range(1, values.length).filter(i -> values[i] > values[i - 1]).count();
    long falls = IntStream.range(1, values.length).filter(i -> values[i] < values[i - 1]).count();
    boolean isOrdered =
        Math.max(rises, falls) > 0 && Math.max(rises, falls) >= 10 * Math.min(rises, falls);
    boolean isCalendar = firstOfCalendar(least, most) > 0;
    boolean isWhole = DoubleStream.of(values).allMatch(value -> value == Math.rint(value));
    return isOrdered
        || (isWhole
            && (isCalendar
                || column.isNamedAsId()
                || column.isNamedAsTime()
                || column.isDistinct()));
  }

  /**
   * The year 1800 in the spelling of numbers such as 2024, 202405 or 20240531; 0 for any others.
   */
  private static long firstOfCalendar(double least, double most) {
    return LongStream.of(1, 100, 10_000)
        .filter(scale -> least >= 1800.0 * scale && most < 2200.0 * scale)
        .map(scale -> 1800 * scale)
        .findFirst()
        .orElse(0);
  }

  /** A round number, to the first digit of {@code step}; null if it is too large. */
  private static @Nullable Object bound(
      double value, double step, RoundingMode direction, Type type) {
    if (!(Math.abs(value) < LARGEST_BOUND)) {
      return null;
    }
    int places = -(int) Math.floor(Math.log10(step));
    BigDecimal round =
        BigDecimal.valueOf(value)
            .setScale(type.isIntegral() ? Math.min(0, places) : places, direction)
            .stripTrailingZeros();
    return round.scale() <= 0 ? (Object) round.longValueExact() : (Object) round.doubleValue();
  }

  private static String text(double value) {
    return Math.abs(value) < LARGEST_BOUND
        ? new BigDecimal(value, new MathContext(value == Math.rint(value) ? 15 : 6))
            .stripTrailingZeros()
            .toPlainString()
        : String.valueOf(value);
  }

  static List<Candidate> ofTimes(ColumnSample column) {
    List<LocalDate> days =
        column.values().stream()
            .map(
                value ->
                    value instanceof LocalDateTime time ? time.toLocalDate() : (LocalDate) value)
            .sorted()
            .toList();
    LocalDate first = days.get(0);
    LocalDate last = days.get(days.size() - 1);
    int year = first.getYear() - Math.max(1, (last.getYear() - first.getYear()) / 2);
    return year < 1000 || year > 9999
        ? List.of()
        : List.of(
            Candidate.range(
                column.name(),
                year + "-01-01" + (column.type().kind() == Type.Kind.DATE ? "" : " 00:00:00"),
                null,
                "The dates are from " + first + " to " + last + " and may go on growing"));
  }
}
