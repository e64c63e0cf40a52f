package dev.smvbeam.schema.internal.infer;

import static java.util.Objects.requireNonNull;

import dev.smvbeam.schema.internal.Amount;
import dev.smvbeam.schema.internal.Field;
import dev.smvbeam.schema.internal.FileAttributes;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.schema.internal.Type;
import dev.smvbeam.schema.internal.codec.CellCodec;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Works out one column's type from its cells, in memory that does not grow with their number. */
public final class ColumnGuess {
  private static final Pattern NAME_OF_CODE =
      Pattern.compile(
          "(?i)(.*[^a-z])?(zip|zip_?code|zcta|post(al)?_?code|plz|fips|(tele)?phone(_?(number|no))?|fax)\\d*|(?-i).*[a-z](Zip|Phone)(Code|Number)?");

  /** A share of misfits below which they are more likely mistakes than a sign of text. */
  private static final int FITS_PER_MISFIT = 3;

  private static final Pattern DRESSED_NUMBER = Pattern.compile("-?[\\d.,]+ ?[kcm]?[gml]|[０-９．，]+");
  private static final Pattern NAME_OF_DATE = Pattern.compile("(?i).*(date|day)");

  /** For values that a file marks as numbers. */
  public static ColumnGuess ofNumbers() {
    return new ColumnGuess(new ArrayList<>(List.of(new NumberReading(Spellings.Marks.PLAIN))));
  }

  /** For text in a file that marks its numbers, where only ISO's dates and times are not text. */
  public static ColumnGuess ofIsoTimes() {
    FileAttributes plain = FileAttributes.of(Map.of());
    return new ColumnGuess(
        Spellings.ISO.stream()
            .<Reading>map(type -> new Reading.Times(type, CellCodec.of(type, plain)))
            .collect(Collectors.toCollection(ArrayList::new)));
  }

  /** A type, and what the user should know about it, if anything. */
  record Choice(Type type, @Nullable String doubt) {}

  final Map<String, Long> markers = new TreeMap<>();

  private final List<Reading> readings;
  private String example = "";

  ColumnGuess(List<Reading> readings) {
    this.readings = readings;
  }

  public void add(String raw) {
    String cell = raw.strip();
    if (cell.isEmpty()) {
      return;
    } else if (Spellings.NULLS.contains(cell)) {
      markers.merge(cell, 1L, Long::sum);
      return;
    }
    example = example.isEmpty() ? Messages.shorten(cell, 80) : example;
    readings.removeIf(reading -> !reading.add(cell));
  }

  /** Whether the cells so far are all of some type other than text. */
  public boolean isTyped() {
    return readings.stream().anyMatch(Reading::fitsAll);
  }

  /** Whether the cell is a value like those so far, or a number beside numbers. */
  public boolean resembles(String cell) {
    return readings.stream()
        .anyMatch(
            reading ->
                reading.fitsAll()
                    && (reading.accepts(cell.strip())
                        || (reading.marks() != null && cell.matches("\\d+"))));
  }

  /** Null while there is no value. */
  public Type.@Nullable Kind kindSoFar() {
    return example.isEmpty()
        ? null
        : readings.stream()
            .filter(Reading::fitsAll)
            .findFirst()
            .map(Reading::type)
            .orElse(Type.STRING)
            .kind();
  }

  /** The first type that fits every cell so far, if any. */
  public Optional<Type> firstFit() {
    return readings.stream()
        .filter(Reading::fitsAll)
        .findFirst()
        .filter(reading -> markers.isEmpty())
        .map(Reading::type);
  }

  public boolean isEmpty() {
    return example.isEmpty() && markers.isEmpty();
  }

  public String example() {
    return example;
  }

  boolean isNumberUnder(Spellings.Marks marks) {
    return readings.stream()
        .anyMatch(reading -> marks.equals(reading.marks()) && reading.fitsAll());
  }

  Choice choose(String name, Spellings.Marks marks, @Nullable String nullMarker) {
    List<Reading> allowed =
        readings.stream()
            .filter(reading -> reading.marks() == null || marks.equals(reading.marks()))
            .toList();
    List<Type> types =
        allowed.stream()
            .filter(Reading::fitsAll)
            .map(reading -> requireNonNull(reading.type()))
            .toList();
    if (types.isEmpty()) {
      return new Choice(Type.STRING, nearMiss(name, allowed));
    }
    Type type = types.get(0);
    List<String> otherMarkers =
        markers.keySet().stream()
            .filter(marker -> !marker.equals(nullMarker))
            .map(Messages::quote)
            .toList();
    Optional<Type> dayFirst =
        types.stream()
            .filter(other -> other.format().startsWith("dd") && type.format().matches("MM[^M].*"))
            .findFirst();
    if (dayFirst.isPresent()) {
      return new Choice(
          Type.STRING,
          "stays text, since dates such as "
              + Messages.quote(example)
              + " do not show whether the month or the day comes first. Write either "
              + line(name, type)
              + " or "
              + line(name, dayFirst.get())
              + ".");
    } else if (!otherMarkers.isEmpty()) {
      return new Choice(
          Type.STRING,
          "stays text because of "
              + Messages.list(otherMarkers)
              + ", as a file has only one @null. Without that it would be "
              + line(name, type)
              + ".");
    } else if (type.kind() == Type.Kind.DECIMAL && !type.format().isEmpty()) {
      return new Choice(
          type,
          type.format().equals(Amount.PERCENT)
              ? "is read as percentages, so 12% becomes 0.12."
              : "is read as amounts"
                  + (type.format().equals(Amount.ACCOUNTING) ? "" : " in " + type.format())
                  + ", which are negative in parentheses or with a minus at either end.");
    } else if (NAME_OF_CODE.matcher(name).matches() && types.stream().anyMatch(Type::isIntegral)) {
      return new Choice(Type.STRING, null);
    } else if (type.isNumeric()
        && NAME_OF_DATE.matcher(name).matches()
        && example.matches("[2-5]\\d{4}(\\.\\d+)?")) {
      return new Choice(
          type,
          "is read as numbers, but "
              + example
              + " may be a spreadsheet's count of days since 1899-12-30. If so, save the file with dates formatted.");
    }
    for (Reading reading : allowed) {
      if (type.isNumeric()
          && reading instanceof NumberReading number
          && !number.spellings.twins().isEmpty()) {
        return new Choice(
            type,
            "is read as numbers, which makes "
                + String.join(" and ", number.spellings.twins())
                + " the same. If they are codes, write "
                + line(name, Type.STRING)
                + ".");
      }
    }
    return new Choice(
        type,
        type.format().matches(".*(?<!y)yy(?!y).*")
            ? "has years of two digits, which are read as 1950 to 2049."
            : null);
  }

  private @Nullable String nearMiss(String name, List<Reading> allowed) {
    for (Reading reading : readings) {
      if (reading instanceof AmountReading amounts && !amounts.mixedUnits().isEmpty()) {
        return "stays text, since it mixes "
            + String.join(" and ", amounts.mixedUnits())
            + ". Split it into a unit and a number in the input's run().";
      }
    }
    for (Reading reading : allowed) {
      Type type = reading.type();
      if (type != null
          && reading.fits >= (long) FITS_PER_MISFIT * Math.max(1, reading.misfits.size())
          && reading.misfits.stream().noneMatch(cell -> cell.matches("0\\d+"))) {
        return "stays text because of values such as "
            + Messages.list(reading.misfits.stream().distinct().map(Messages::quote).toList())
            + ". To reject such rows instead, write "
            + line(name, type)
            + ".";
      }
    }
    if (DRESSED_NUMBER.matcher(example).matches()) {
      return "stays text, since values such as "
          + Messages.quote(example)
          + " are not plain numbers. Convert them in the input's run().";
    }
    List<String> spellings =
        Spellings.MARKS.stream()
            .filter(this::isNumberUnder)
            .map(Spellings.Marks::lines)
            .limit(2)
            .toList();
    Type number =
        readings.stream()
            .filter(reading -> reading instanceof AmountReading && reading.fitsAll())
            .findFirst()
            .map(Reading::type)
            .orElse(Type.DOUBLE);
    return spellings.isEmpty()
        ? null
        : "stays text, since the file does not settle how to read numbers such as "
            + Messages.quote(example)
            + ". Write "
            + line(name, number)
            + " with "
            + String.join(", or with ", spellings)
            + ".";
  }

  private static String line(String name, Type type) {
    return "\"" + Field.of(name, type).toDraftLine() + "\"";
  }
}
